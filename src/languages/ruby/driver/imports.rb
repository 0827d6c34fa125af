# frozen_string_literal: true

require_relative "pristine"

using RunpressDriver::Pristine

module RunpressDriver
  # Decides where required files are found, and reports the files that a scope depends on.
  class Imports
    READERS = {
      IO.singleton_class => %i[read binread readlines foreach],
      File.singleton_class => %i[exist? file? directory? size stat],
      FileTest.singleton_class => %i[exist? file?],
      File => %i[initialize],
      Kernel => %i[open],
      Dir.singleton_class => %i[children entries each_child exist?]
    }.freeze

    def initialize(channel, sources, settings)
      @channel = channel
      @sources = sources
      @work = Dir.pwd
      @folders = [@work, *settings[:folders]]
      @watched = settings[:watched]
      @reported = {}
      # Last, so that a stray `json.rb` beside an article breaks nothing.
      $LOAD_PATH.unshift(@work).concat(settings[:folders])
      watch_loading
      watch_reading
    end

    # Lets the next `require` see a file that has just been saved again.
    def forget(file)
      $LOADED_FEATURES.delete(File.expand_path(file, @work))
    end

    private

    def watch_loading
      %i[require load].each do |name|
        Hooks.around(Kernel, name) { |original, (feature, *rest), _| original.call(resolve(feature), *rest) }
      end
      Hooks.around(Kernel, :require_relative) { |_, (feature), _| require(relative_to_caller(feature)) }
    end

    def watch_reading
      READERS.each do |owner, names|
        names.each do |name|
          Hooks.around(owner, name) do |original, args, block|
            report(args.first)
            original.call(*args, &block)
          end
        end
      end
      %i[glob []].each do |name|
        Hooks.around(Dir.singleton_class, name) { |original, args, block| glob(original, args, block) }
      end
    end

    def glob(original, args, block)
      found = original.call(*args)
      patterns = [args.first].flatten.map { |pattern| File.dirname("#{pattern.to_s[/\A[^*?\[{]*/]}x") }
      (patterns + found.map { |file| File.dirname(file) }).each { |folder| report(folder) }
      block ? found.each(&block) && nil : found
    end

    def relative_to_caller(feature)
      from = caller_locations.map(&:path).find { |path| !path.start_with?("#{Hooks::FOLDER}/driver") }
      return File.expand_path(feature, File.dirname(from)) unless @sources.snippet?(from)

      relative = File.join(File.dirname(from), feature)
      search(relative, @folders) || File.expand_path(relative, @work)
    end

    def resolve(feature)
      name = File.path(feature)
      return search(name, [Dir.pwd, *@folders]) || feature if name.start_with?("/", "./", "../")

      _, found = $LOAD_PATH.resolve_feature_path(name)
      search(name, $LOAD_PATH.map(&:to_s)) if found.nil? || watched?(found)
      feature
    rescue LoadError
      # Before Ruby 3.1, not finding a feature raises.
      search(name, $LOAD_PATH.map(&:to_s))
      feature
    end

    # `File.file?` reports each place that is tried.
    def search(name, folders)
      files = folders.map { |folder| File.expand_path(name.end_with?(".rb") ? name : "#{name}.rb", folder) }
      files.find { |file| File.file?(file) }
    end

    def watched?(file)
      @watched.any? { |folder| "#{file}/".start_with?("#{folder}/") }
    end

    def report(path)
      return unless path.is_a?(String) || path.respond_to?(:to_path)

      file = File.absolute_path(path)
      return if @reported[file] || !watched?(file) || file.start_with?(File.dirname(@work))

      @reported[file] = true
      @channel.report("input", files: [file])
    rescue ArgumentError, SystemCallError
      # A path that is no path is for the call itself to complain about.
      nil
    end
  end
end
