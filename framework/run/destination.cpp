// Chooses the writer from the ending of -o and from --output-format, or refuses them.
#include "run/destination.hpp"

#include <fmt/core.h>

#include <mwcdr/settings.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::host {
namespace {

// In lower case. A folder that exists, or is named with a closing slash, has none.
std::string ending_of(const std::string& output) {
  const std::optional<FileStatus> status = file_status(output);
  const std::string name = file_name(output);
  const size_t dot = name.rfind('.');
  if (dot == std::string::npos || dot == 0 || (status && status->is_folder)) return "";
  return lower(name.substr(dot));
}

bool is_file_format(Run& run, const std::string& ending) {
  return run.registry.writers().with_ending(ending) != nullptr ||
         std::ranges::any_of(run.data.find("output/file_endings.toml"), [&](const auto& table) {
           return std::ranges::count(Settings::read(table.path)["formats"].texts(), ending) > 0;
         });
}

class DestinationChooser {
 public:
  DestinationChooser(Run& run, const std::vector<Link>& links, ChainRole role)
      : run_(run),
        writers_(run.registry.writers()),
        last_(links.empty() ? nullptr : &links.back()),
        named_(last_ != nullptr ? writers_.of_step(*last_->type) : nullptr),
        role_(role),
        output_(run.settings.output),
        ending_(ending_of(output_)),
        format_(role.feeds_a_stage ? "" : lower(run.settings.output_format)) {
    if (!format_.empty() && !format_.starts_with('.')) format_.insert(0, ".");
    for (const Link& link : links) {
      const StepType& step = *link.type;
      if (step.abi.kind != MWCDR_KIND_SINK || writers_.of_step(step) != nullptr) continue;
      has_undeclared_sink_ |= !step.endings;
      for (const std::string& ending : step.endings.value_or(Names()))
        own_endings_.push_back(ending);
    }
  }

  Destination choose() {
    if (named_ == nullptr && last_ != nullptr && last_->type->abi.kind == MWCDR_KIND_SINK)
      return {.file_ending = without_writer()};
    if (named_ == nullptr && output_.empty()) {
      if (run_.settings.keep_results) return {};
      throw UsageError("name the output with -o");
    }
    if (is_own_ending()) {
      if (!format_.empty() && format_ != ending_) refuse_two_formats();
      return {ending_, &unchosen_writer()};
    }
    const Writer* by_ending = writer_for(ending_);
    const Writer& writer = chosen_writer(by_ending);
    if (named_ != nullptr && &writer != named_) check_replaceable(writer);
    if (by_ending != nullptr) return {ending_, &writer, true};
    if (!has_undeclared_sink_ && writer.step->endings) check_folder_name(writers_.endings());
    return {"", &writer};
  }

 private:
  bool is_own_ending() const { return std::ranges::count(own_endings_, ending_) > 0; }

  // A sink that declares nothing makes of -o what it likes.
  std::string without_writer() {
    if (!format_.empty()) {
      throw UsageError(fmt::format(
          "step {} writes its own files, so --output-format cannot be used", last_->type->name));
    }
    if (is_own_ending()) return ending_;
    if (has_undeclared_sink_) return writers_.is_default_format(ending_) ? ending_ : "";
    check_folder_name({});
    return "";
  }

  // A writer that the chain names comes first, even if an earlier plugin has its ending.
  const Writer* writer_for(const std::string& ending) const {
    if (named_ != nullptr && named_->has_ending(ending)) return named_;
    const Writer* usual = writers_.by_default();
    if (role_.feeds_a_stage && usual != nullptr && usual->has_ending(ending)) return usual;
    return writers_.with_ending(ending);
  }

  const Writer& unchosen_writer() const {
    const Writer* writer = named_ != nullptr ? named_ : writers_.by_default();
    if (writer == nullptr)
      throw UsageError("no plugin has a default writer; mwcdr plugins says which failed to load");
    return *writer;
  }

  const Writer& chosen_writer(const Writer* by_ending) const {
    if (format_.empty()) return by_ending != nullptr ? *by_ending : unchosen_writer();
    const Writer* by_format = writer_for(format_);
    if (by_format == nullptr) {
      throw UsageError(fmt::format("--output-format: no plugin writes {} files; on offer are {}",
                                   format_, join(writers_.endings())));
    }
    if (by_ending != nullptr && by_ending != by_format) refuse_two_formats();
    return *by_format;
  }

  [[noreturn]] void refuse_two_formats() const {
    throw UsageError(fmt::format("-o {} and --output-format {} ask for different formats", output_,
                                 run_.settings.output_format));
  }

  // A recipe's writer is only its default, unless options would be lost with it.
  void check_replaceable(const Writer& chosen) const {
    if (role_.is_recipe && last_->options == Link(*last_->type, {}).options) return;
    throw UsageError(fmt::format("step {}{} writes {} files, and cannot write {}",
                                 last_->type->name,
                                 role_.is_recipe ? ", whose options are set," : "",
                                 named_->endings.front(), chosen.endings.front()));
  }

  void check_folder_name(Names on_offer) const {
    if (ending_.size() < 2) return;
    if (!is_file_format(run_, ending_)) {
      if (std::ranges::all_of(ending_.substr(1), [](uint8_t c) { return std::isalpha(c) != 0; })) {
        run_.reporter.say({MWCDR_NOTE, fmt::format("{} is taken for a folder, since no step writes "
                                                   "{} files",
                                                   output_, ending_)});
      }
      return;
    }
    on_offer.insert(on_offer.end(), own_endings_.begin(), own_endings_.end());
    std::ranges::sort(on_offer);
    on_offer.erase(std::unique(on_offer.begin(), on_offer.end()), on_offer.end());
    throw UsageError(fmt::format(
        "-o {0}: no step here writes {1} files; {2}. For a folder of this name, give -o {0}/",
        output_, ending_,
        on_offer.empty() || role_.needs_folder ? "the output is a folder"
                                               : "the endings on offer are " + join(on_offer)));
  }

  Run& run_;
  const Writers& writers_;
  const Link* last_;
  const Writer* named_;  // the last step, if it is a writer
  ChainRole role_;
  std::string output_;
  std::string ending_;
  std::string format_;
  Names own_endings_;  // of the sinks that are no writers
  bool has_undeclared_sink_ = false;
};

}  // namespace

Destination choose_destination(Run& run, const std::vector<Link>& links, ChainRole role) {
  Destination chosen = DestinationChooser(run, links, role).choose();
  const Writers& writers = run.registry.writers();
  if (role.feeds_a_stage && chosen.joins && !writers.is_default_format(chosen.file_ending) &&
      (links.empty() || links.back().type != chosen.writer->step)) {
    throw UsageError(
        fmt::format("-o {0}: the next stage cannot read {1} files back. For a folder of this name, "
                    "give -o {0}/",
                    run.settings.output, chosen.file_ending));
  }
  return chosen;
}

}  // namespace mwcdr::host
