# frozen_string_literal: true

# Prints what Runpress needs to know of an interpreter.
require "json"
require "rbconfig"

puts JSON.generate(
  engine: RUBY_ENGINE,
  version: RUBY_VERSION,
  executable: RbConfig.ruby,
  libraries: RbConfig::CONFIG.values_at("bindir", "libdir", "rubylibprefix"),
  abi: RbConfig::CONFIG["ruby_version"],
  gems: Gem.path
)
