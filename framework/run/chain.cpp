// Parses steps, adds the writer, and follows the kinds of dataset down the chain.
#include "run/chain.hpp"

#include <fmt/core.h>
#include <mwcdr/task.h>

#include <mwcdr/text.hpp>

#include "run/destination.hpp"
#include "run/order.hpp"

namespace mwcdr::host {
namespace {

// It comes before the writer if -o names one file. Any plugin may provide it.
constexpr const char* kConcatenateStep = "concatenate";

bool contains(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// Splits at commas outside double quotes. Within them, "" is one quote.
Names split_options(std::string_view text) {
  Names pieces(1);
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (quoted && text.substr(i).starts_with("\"\"")) {
      pieces.back() += text[i++];
    } else if (text[i] == '"') {
      quoted = !quoted;
    } else if (text[i] == ',' && !quoted) {
      pieces.emplace_back();
    } else {
      pieces.back() += text[i];
    }
  }
  if (quoted) throw UsageError(fmt::format("a quote is not closed in {}", text));
  return pieces;
}

std::string quote_option(const std::string& value) {
  if (value.find_first_of(",\"\n") == std::string::npos) return value;
  std::string text = "\"";
  for (const char letter : value) {
    text.append(letter == '"' ? 2 : 1, letter == '\n' ? ' ' : letter);
  }
  return text + '"';
}

void check_takes_some(const Writer& writer, const Names& kinds) {
  const StepType& step = *writer.step;
  const auto is_taken = [&](const std::string& kind) { return step.accepts_content(kind); };
  if (kinds.empty() || std::ranges::any_of(kinds, is_taken)) return;
  throw UsageError(fmt::format("step {} writes only {} to {} files, and would be given {}",
                               step.name, join(step.accepts, " or "), writer.endings.front(),
                               join(kinds, " or ")));
}

}  // namespace

bool is_task(const StepType& step) {
  return step.abi.kind == MWCDR_KIND_SOURCE && (step.abi.flags & MWCDR_STEP_TASK) != 0;
}

bool is_provider(const StepType& step) { return step.provider.list != nullptr; }

Link::Link(const StepType& step, const OptionValues& given) : type(&step), scope(step.abi.scope) {
  for (const OptionType& option : step.options) options[option.name] = option.default_value;
  for (const auto& [name, value] : given) {
    const OptionType& option = require_option(step.options, name, "step " + step.name);
    if (!value.empty()) options[option.name] = option.checked(value, step.name + ":" + option.name);
  }
  Names pairs;
  for (const auto& [name, value] : options) {
    if (!value.empty()) pairs.push_back(name + "=" + quote_option(value));
  }
  label = fmt::format("{}{}{} [{} {}]", step.name, pairs.empty() ? "" : ":", join(pairs, ","),
                      step.plugin->name, step.plugin->version);
}

Link Link::parse(const Registry& registry, const std::string& text) {
  const size_t colon = text.find(':');
  const StepType& step = registry.step(std::string(trim(text.substr(0, colon))));
  const std::string owner = "step " + step.name;
  OptionValues given;
  std::string* list = nullptr;  // the text value that a bare word goes on with: layer=TMT,TLS
  for (const std::string& piece :
       split_options(colon == std::string::npos ? "" : &text[colon + 1])) {
    const size_t equals = piece.find('=');
    const std::string key(trim(piece.substr(0, equals)));
    const bool bare = equals == std::string::npos;
    if (bare && key.empty()) continue;
    if (bare && list != nullptr && find_option(step.options, key) == nullptr) {
      *list += "," + key;
      continue;
    }
    const OptionType& option = require_option(step.options, key, owner);
    if (bare && option.type != MWCDR_OPTION_FLAG) {
      throw UsageError(fmt::format("{}: {} needs a value, as {}=...", owner, key, key));
    }
    const auto [entry, added] =
        given.emplace(option.name, bare ? "true" : trim(&piece[equals + 1]));
    if (!added) throw UsageError(fmt::format("{}: {} is given twice", owner, key));
    list = option.type == MWCDR_OPTION_TEXT && option.choices.empty() ? &entry->second : nullptr;
  }
  return {step, given};
}

bool Link::takes(const std::string& content) const {
  return type->accepts_content(content) && !contains(written_already, content);
}

Chain::Chain(Run& run, const std::vector<Link>& steps, ChainRole role) {
  const std::string& forced = run.settings.decoder;
  if (!forced.empty() && run.registry.step(forced).abi.kind != MWCDR_KIND_DECODER) {
    throw UsageError(fmt::format("step {} is not a decoder", forced));
  }
  for (const StepType* step : run.registry.steps()) {
    if (step->abi.kind != MWCDR_KIND_DECODER) continue;
    if (!forced.empty() && !same_name(forced, step->name)) continue;
    const auto named = std::find_if(steps.rbegin(), steps.rend(),
                                    [&](const Link& link) { return link.type == step; });
    decoders.push_back(named != steps.rend() ? *named : Link(*step, {}));
  }
  for (const Link& link : steps) {
    if (is_provider(*link.type)) {
      if (provider) throw UsageError("only one step can bring the inputs");
      provider = link;
    } else if (link.type->abi.kind == MWCDR_KIND_SOURCE) {
      if (source || !links.empty()) {
        throw UsageError(fmt::format("step {} makes data, so it must come first", link.type->name));
      }
      source = link;
    } else if (link.type->abi.kind != MWCDR_KIND_DECODER) {
      links.push_back(link);
    }
  }
  if (source && provider)
    throw UsageError(
        fmt::format("step {} makes its own data, and takes no input", source->type->name));
  if (source && is_task(*source->type)) {
    if (links.empty() && run.settings.shards == 1 && run.settings.output_format.empty()) return;
    throw UsageError(
        fmt::format("step {} takes no other step, --shard or --output-format", source->type->name));
  }
  add_writer(run, role);
  check_order(run.registry, links);
  provide_for(run, follow_contents());
  bool gathered = false;
  for (Link& link : links) {
    link.writer = run.registry.writers().of_step(*link.type);
    if (gathered && link.scope == MWCDR_SCOPE_MONTH) link.scope = MWCDR_SCOPE_ALL;
    gathered |= link.scope == MWCDR_SCOPE_ALL;
    if (gathered && run.settings.shards > 1) {
      throw UsageError(fmt::format("step {} needs all the data at once, so --shard cannot be used",
                                   link.type->name));
    }
  }
  if (provider) check_provider(run.settings);
}

void Chain::check_provider(const RunSettings& settings) const {
  const std::string limit = "step " + provider->type->name + " brings a month at a time, so ";
  if (settings.output.empty() || !file_ending.empty())
    throw UsageError(limit + "-o must name a folder");
  const auto whole = std::ranges::find(links, MWCDR_SCOPE_ALL, &Link::scope);
  if (whole != links.end())
    throw UsageError(limit + "step " + whole->type->name + " cannot have all the data at once");
}

void Chain::add_writer(Run& run, ChainRole role) {
  const Writers& writers = run.registry.writers();
  const Destination destination = choose_destination(run, links, role);
  file_ending = destination.file_ending;
  if (destination.writer == nullptr) return;
  const StepType& step = *destination.writer->step;
  if (links.empty() || links.back().type != &step) {
    if (!links.empty() && writers.of_step(*links.back().type) != nullptr) links.pop_back();
    links.emplace_back(step, OptionValues());
  }
  writer = destination.writer;
  if (destination.joins)
    links.emplace(links.end() - 1, run.registry.step(kConcatenateStep), OptionValues());
}

// In a folder, the default writer takes the kinds that the chosen one leaves.
void Chain::provide_for(Run& run, Names kinds) {
  if (writer == nullptr) return;
  check_takes_some(*writer, kinds);
  const StepType& step = *writer->step;
  std::erase_if(kinds, [&](const std::string& kind) { return step.accepts_content(kind); });
  const Writer* usual = run.registry.writers().by_default();
  if (kinds.empty() || !file_ending.empty() || usual == nullptr || usual == writer) return;
  links.emplace_back(*usual->step, OptionValues()).written_already = step.accepts;
  run.reporter.say({MWCDR_NOTE, fmt::format("step {} does not take {}; these go to {} files",
                                            step.name, join(kinds), usual->endings.front())});
}

void Chain::check_writer_takes(const std::string& content) const {
  if (writer == nullptr || writer->step->accepts.empty()) return;
  Names kinds = {content};
  for (const Link& link : links) {
    const StepType& step = *link.type;
    const auto is_taken = [&](const std::string& kind) { return step.accepts_content(kind); };
    if (!step.yields.empty() && std::erase_if(kinds, is_taken) > 0)
      kinds.insert(kinds.end(), step.yields.begin(), step.yields.end());
  }
  check_takes_some(*writer, kinds);
}

Names Chain::follow_contents() const {
  Names present = source ? source->type->yields : Names();
  for (const Link& link : links) {
    const StepType& step = *link.type;
    if (writer != nullptr && &step == writer->step) continue;
    Names taken = present.empty() ? step.accepts : present;
    std::erase_if(taken, [&](const std::string& kind) { return !step.accepts_content(kind); });
    if (taken.empty() && !present.empty()) {
      throw UsageError(fmt::format("step {} takes {}, but the steps before it give {}", step.name,
                                   join(step.accepts, " or "), join(present, " or ")));
    }
    std::erase_if(present, [&](const std::string& kind) { return step.accepts_content(kind); });
    for (const std::string& kind : step.yields.empty() ? taken : step.yields) {
      if (!contains(present, kind)) present.push_back(kind);
    }
  }
  return present;
}

bool Chain::has_scope(int32_t scope) const {
  return std::any_of(links.begin(), links.end(),
                     [&](const Link& link) { return link.scope == scope; });
}

bool Chain::has_flag(uint32_t flag) const {
  return std::any_of(links.begin(), links.end(),
                     [&](const Link& link) { return (link.type->abi.flags & flag) != 0; });
}

Names Chain::accepted() const {
  Names kinds;
  for (const Link& link : links) {
    if (link.writer != nullptr) continue;
    for (const std::string& kind : link.type->accepts) {
      if (!contains(kinds, kind)) kinds.push_back(kind);
    }
  }
  return kinds;
}

bool Chain::takes(const std::string& content) const {
  const Names kinds = accepted();
  return kinds.empty() || contains(kinds, content);
}

bool Chain::wants_variable(const std::string& name) const {
  return std::any_of(links.begin(), links.end(), [&](const Link& link) {
    return contains(link.type->required, name) || contains(link.type->optional, name);
  });
}

}  // namespace mwcdr::host
