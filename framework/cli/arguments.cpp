// Parses the command line, and lays out the help.
#include "arguments.hpp"

#include <boost/program_options.hpp>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>
#include <sstream>

namespace mwcdr::cli {
namespace {

namespace po = boost::program_options;

std::string long_name(const Flag& flag) { return flag.name.substr(0, flag.name.find(',')); }

po::options_description describe(const std::string& title, const std::vector<Flag>& flags) {
  po::options_description description(title, 100, 60);
  for (const Flag& flag : flags) {
    if (flag.value.empty()) {
      description.add_options()(flag.name.c_str(), flag.help.c_str());
    } else {
      description.add_options()(flag.name.c_str(), po::value<std::string>()->value_name(flag.value),
                                flag.help.c_str());
    }
  }
  return description;
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& given, const std::vector<Flag>& flags,
                          bool lenient) try {
  const po::options_description description = describe("", flags);
  // An abbreviation that works today could become ambiguous in the next release.
  const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  const po::parsed_options parsed =
      po::command_line_parser(given).options(description).style(style).allow_unregistered().run();
  Arguments arguments;
  for (const po::option& option : parsed.options) {
    if (option.position_key >= 0 || (option.unregistered && lenient)) {
      arguments.words.insert(arguments.words.end(), option.original_tokens.begin(),
                             option.original_tokens.end());
      continue;
    }
    std::vector<std::string> known;
    const Flag* match = nullptr;
    for (const Flag& flag : flags) {
      known.push_back("--" + long_name(flag));
      if (long_name(flag) == option.string_key) match = &flag;
    }
    if (match == nullptr) {
      const std::string& token = option.original_tokens.front();
      const std::string typed = token.substr(0, token.find('='));
      throw UsageError("unknown option \"" + typed + "\"" + suggestion(typed, known));
    }
    if (arguments.has(option.string_key) && !match->repeats) {
      throw UsageError("--" + option.string_key + " is given twice");
    }
    arguments.flags[option.string_key].push_back(option.value.empty() ? "true"
                                                                      : option.value.front());
  }
  return arguments;
} catch (const po::error& error) {
  throw UsageError(error.what());
}

std::string flag_help(const std::string& title, std::vector<Flag> flags) {
  std::erase_if(flags, [](const Flag& flag) { return !flag.offered; });
  if (flags.empty()) return {};
  std::ostringstream text;
  text << '\n' << describe(title, flags);
  return text.str();
}

std::string quote_command(const std::vector<std::string>& given) {
  std::string command = "mwcdr";
  for (const std::string& word : given) {
    const bool plain =
        !word.empty() && std::all_of(word.begin(), word.end(), [](unsigned char letter) {
          return std::isalnum(letter) != 0 ||
                 std::string_view("@%+=:,./-_").find(letter) != std::string_view::npos;
        });
    command += plain ? " " : " '";
    for (const char letter : word) command += letter == '\'' ? "'\\''" : std::string(1, letter);
    if (!plain) command += '\'';
  }
  return command;
}

}  // namespace mwcdr::cli
