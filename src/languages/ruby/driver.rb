# frozen_string_literal: true

# Runs the Ruby examples of one scope. Examples share this file's top level, so it has no variables. It loads
# no library either, or an example that forgot its own `require` would pass.
require_relative "driver/session"

RunpressDriver::Session.serve
