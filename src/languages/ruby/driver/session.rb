# frozen_string_literal: true

require_relative "channel"
require_relative "endings"
require_relative "hooks"
require_relative "imports"
require_relative "pristine"
require_relative "sources"
require_relative "unreached"
require_relative "values"

using RunpressDriver::Pristine

# Everything of the driver's lives under this one name.
module RunpressDriver
  class << self
    # What statements with value comments report to.
    attr_accessor :values
  end

  # Answers the requests of one scope.
  class Session
    def self.serve
      channel = Channel.new
      session = new(channel, Channel.decode(ARGV.shift))
      while (request = channel.receive)
        channel.finish({ declares: request[:parses] ? request[:declares] : nil, **session.perform(request) })
      end
    end

    def initialize(channel, settings)
      @channel = channel
      @process = Process.pid
      @sources = Sources.new(Dir.pwd, settings[:watched])
      @imports = Imports.new(channel, @sources, settings)
      @endings = Endings.new { channel.report("ending") if Process.pid == @process }
      @unreached = Unreached.new
      @values = RunpressDriver.values = Values.new(channel, @sources, settings[:observations])
      Hooks.hide_own_frames
    end

    def perform(request)
      name = @sources.add(request)
      @imports.forget(request[:file]) if request[:file]
      fault = check(request[:code], name)
      return { faults: [fault] } if fault

      request[:notComments].each { |probe| @channel.report("text", probe: probe) }
      return {} if request[:action] == "check"

      @unreached.guard(request) do
        enter(request, name)
        @channel.report("running")
        run(request, name)
      end
    end

    private

    # Earlier variables decide how `a /2` or `a [1]` is read, so they are declared on a line 0.
    def check(code, name)
      variables = TOPLEVEL_BINDING.local_variables.map { |variable| "#{variable} = " }.join
      Hooks.quietly { RubyVM::InstructionSequence.compile("#{variables}nil\n#{code}", name, name, 0) }
      nil
    rescue SyntaxError => e
      @sources.describe(e, "compile")
    end

    def enter(request, name)
      $PROGRAM_NAME = name
      ARGV.replace(request[:args])
      STDIN.reopen(request[:stdinFile] || File::NULL) unless STDIN.closed?
      define_data(request[:data]) if request[:data]
      forget_classes(request[:subclasses]) unless request[:expects] == "throw"
    end

    def define_data(text)
      file = File.join(ENV.fetch("TMPDIR", "/tmp"), "DATA")
      File.write(file, text)
      Hooks.quietly { Object.const_set(:DATA, File.open(file)) }
    end

    # An earlier example's class cannot be reopened with another superclass, so it is declared afresh.
    def forget_classes(subclasses)
      subclasses.each do |name, superclass|
        next unless @sources.snippet?(Object.const_source_location(name)&.first)

        earlier = Object.const_get(name)
        Object.send(:remove_const, name) unless earlier.is_a?(Class) && earlier.superclass.name == superclass
      end
    end

    def run(request, name)
      handlers = @endings.handler_count
      value = TOPLEVEL_BINDING.eval(request[:instrumented], name, 1)
      # A forked copy of the driver must end where the script would have.
      exit unless Process.pid == @process
      return answer(value, request) if request[:interactive]

      failures = @endings.failures
      @endings.run_handlers if request[:last] && @endings.handler_count > handlers
      { faults: faults(failures) }
    rescue Exception => e
      failed(e, request)
    end

    def answer(value, request)
      TOPLEVEL_BINDING.local_variable_set(:_, value)
      echo, *others = @values.spellings(value).map { |spelling| "=> #{spelling}" } if request[:answers]
      { faults: faults(@endings.failures), echo: echo, notes: others }
    end

    def failed(error, request)
      raise error unless Process.pid == @process
      # A script may leave early with `return`, which `eval` does not allow.
      return {} if error.is_a?(LocalJumpError) && error.reason == :return && top_level?(error)
      return { faults: faults([error]) } unless error.is_a?(SystemExit) && request[:expects] != "throw"

      request[:expects] == "exit" ? @channel.report("ending") : announce_exit(error)
      raise error
    end

    def top_level?(error)
      error.backtrace.first.match?(/:in [`']<main>'\z/)
    end

    def announce_exit(error)
      hint = "If it is meant to end like this, mark the block `exit=#{error.status}`."
      found = error.success? ? faults(@endings.failures) : [faults([error]).first.merge(hint: hint)]
      @channel.report("ending", faults: found)
    end

    def faults(errors)
      errors.map { |error| @sources.describe(error, "runtime") }
    end
  end
end
