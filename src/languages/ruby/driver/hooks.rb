# frozen_string_literal: true

module RunpressDriver
  # Changes built-in methods in place. `prepend` would show up in the `ancestors` that articles print.
  module Hooks
    FOLDER = File.dirname(__dir__)

    # Replaces a method. The block gets the original, bound to the receiver, and then the arguments.
    def self.around(owner, name, &replacement)
      original = owner.instance_method(name)
      hidden = owner.private_method_defined?(name)
      quietly do
        owner.define_method(name) { |*args, &block| replacement.call(original.bind(self), args, block) }
      end
      owner.send(:ruby2_keywords, name)
      owner.send(:private, name) if hidden
    end

    def self.quietly
      verbose = $VERBOSE
      $VERBOSE = nil
      yield
    ensure
      $VERBOSE = verbose
    end

    # A backtrace as it would be in a script.
    def self.without_own_frames(frames)
      own = ->(frame) { frame.start_with?("#{FOLDER}/driver") }
      frames&.any?(&own) ? frames.reject(&own) : frames
    end

    def self.hide_own_frames
      around(Exception, :backtrace) { |original, _, _| without_own_frames(original.call) }
      around(Kernel, :caller) do |original, (start, length), _|
        frames = without_own_frames(original.call(1)).drop_while { |frame| frame.match?(/[`'#]caller'\z/) }
        start.is_a?(Range) ? frames[start] : frames[start || 1, length || frames.size]
      end
    end
  end
end
