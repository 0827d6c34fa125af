# frozen_string_literal: true

require_relative "pristine"

using RunpressDriver::Pristine

module RunpressDriver
  # Shows values, for value comments and for the answers of a transcript.
  class Values
    DEEPEST = 8
    INSPECT = Kernel.instance_method(:inspect)

    def initialize(channel, sources, most)
      @channel = channel
      @sources = sources
      @most = most
      @counts = Hash.new(0)
    end

    def before(probe)
      @channel.report("probe", probe: probe) if @counts[probe] < @most
      probe
    end

    def after(probe, shows, value)
      @channel.report("value", probe: probe, **describe(value, shows)) if (@counts[probe] += 1) <= @most
      value
    end

    def result(line, name, value)
      return if name.empty? && nil.equal?(value)

      @channel.report("result", line: line,
                                text: name.empty? ? "=> #{show(value)}" : "#{name} = #{show(value)}")
    end

    def threw(probe, error, rethrown = nil)
      names = error.class.ancestors.grep(Class).filter_map(&:name)
      @channel.report("value", probe: probe, thrown: { names: names, message: error.message },
                               rethrown: rethrown)
    end

    # Ruby 3.4 changed how hashes are shown, and an article is right with either.
    def spellings(value)
      [show(value), spell(value, true, 0), spell(value, false, 0)].uniq
    end

    private

    def describe(value, shows)
      return { shown: shows == "nothing" ? [""] : spellings(value) } unless shows == "safe"

      # The first call of the example's own code ends the attempt, before any of that code has run.
      catch(:withheld) do
        guard = TracePoint.new(:call, :b_call) do |call|
          throw :withheld, { withheld: true } if @sources.own?(call.path)
        end
        guard.enable(target_thread: Thread.current) { { shown: spellings(value) } }
      end
    rescue StandardError
      shows == "safe" ? { withheld: true } : raise
    end

    def show(value)
      Kernel === value ? value.inspect.to_s : INSPECT.bind_call(value)
    end

    def spell(value, modern, depth)
      return show(value) unless depth < DEEPEST && (Array === value || Hash === value)
      return show(value) unless [Array,
                                 Hash].include?(Kernel.instance_method(:method).bind_call(value,
                                                                                          :inspect).owner)
      return "[#{value.map { |item| spell(item, modern, depth + 1) }.join(", ")}]" if Array === value

      pairs = value.map { |key, item| spell_key(key, modern, depth + 1) + spell(item, modern, depth + 1) }
      "{#{pairs.join(", ")}}"
    end

    def spell_key(key, modern, depth)
      return "#{spell(key, modern, depth)}=>" unless modern
      return "#{spell(key, modern, depth)} => " unless Symbol === key

      key.match?(/\A[[:alpha:]_][[:word:]]*[?!]?\z/) ? "#{key}: " : "#{key.to_s.inspect}: "
    end
  end
end
