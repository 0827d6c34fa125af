# frozen_string_literal: true

module RunpressDriver
  # Keeps for the driver the methods that it needs to report, since articles redefine them for fun.
  module Pristine
    {
      Array => %i[map each first join any? all? compact uniq],
      Hash => %i[map each compact],
      String => %i[gsub to_s ord start_with?],
      Integer => %i[to_s],
      Symbol => %i[to_s]
    }.each do |owner, names|
      originals = names.to_h { |name| [name, owner.instance_method(name)] }
      refine(owner) { originals.each { |name, original| define_method(name, original) } }
    end
  end
end
