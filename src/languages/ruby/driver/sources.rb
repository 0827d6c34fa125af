# frozen_string_literal: true

require_relative "pristine"

using RunpressDriver::Pristine

module RunpressDriver
  # Knows which code is the author's, and turns exceptions into faults that point at it.
  class Sources
    FRAME = /\A(?<file>.+?):(?<line>\d+)(?::(?<rest>.*))?/

    def initialize(work, watched)
      @work = work
      @watched = watched
      @snippets = {}
    end

    # Returns the file name under which to evaluate a snippet.
    def add(request)
      name = request[:file] || "#{request[:interactive] ? "irb" : "example"}-#{@snippets.size.succ}.rb"
      @snippets[name] = request[:id]
      name
    end

    def snippet?(name)
      @snippets.key?(name)
    end

    # Whether the file is an example, a saved file or one of the project's.
    def own?(file)
      !locate("#{file}:1").nil?
    end

    def describe(error, phase)
      message = phase == "compile" ? syntax_message(error) : plain_message(error)
      frames = [*(error.message.lines if error.is_a?(SyntaxError)), *error.backtrace]
      at = frames.map { |frame| locate(frame.scrub) }.compact.first
      shown = "#{message} (#{error.class})"
      { phase: phase, name: error.class.to_s, message: message, at: at, hint: hint(error), shown: shown }
    end

    private

    def locate(frame)
      match = FRAME.match(frame) or return
      file = match[:file]
      line = match[:line].to_i
      return { snippet: @snippets[file], line: line } if snippet?(file)
      return { file: file.delete_prefix("#{@work}/"), line: line } if file.start_with?("#{@work}/")

      { file: file, line: line } if authors?(file)
    end

    def authors?(file)
      @watched.any? { |folder| file.start_with?("#{folder}/") } && !file.include?("/gems/")
    end

    # Ruby 3.1 appends suggestions and a picture of the line to the message itself.
    def plain_message(error)
      return error.message.lines.first.chomp.sub(/ among \d+ total gem\(s\)/, "") if missing_gem?(error)

      decorated = error.respond_to?(:original_message) && error.method(:message).owner == Exception
      text = decorated ? error.original_message : error.message
      error.is_a?(NameError) || error.is_a?(TypeError) ? text.to_s.split("\n\n").first.to_s : text.to_s
    end

    # The rest of its message counts this machine's gems and lists their folders.
    def missing_gem?(error)
      defined?(Gem::MissingSpecError) && error.is_a?(Gem::MissingSpecError)
    end

    # Ruby 3.4 puts the reason under a picture of the line; earlier ones put it after the position.
    def syntax_message(error)
      text = error.message.scrub
      reason = text[/^\s+\|\s+\^~* (.+)/, 1]
      reason ? "syntax error, #{reason}" : (text[FRAME, :rest] || text).strip
    end

    def hint(error)
      meant = error.corrections.first if error.respond_to?(:corrections)
      return "Did you mean `#{meant}`?" if meant

      "Install the gem, or `save` the file first." if error.is_a?(LoadError)
    end
  end
end
