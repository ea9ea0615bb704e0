// The command line, through Boost.Program_options.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace mwcdr::cli {

struct Flag {
  std::string name;   // "output,o" has a short form
  std::string value;  // what the help calls its value; empty for a switch
  std::string help;
  bool repeats = false;
  bool offered = true;  // else the help leaves it out, and it is taken only to say why it cannot be
};

struct Arguments {
  bool has(const std::string& name) const { return flags.contains(name); }
  std::vector<std::string> all(const std::string& name) const {
    return has(name) ? flags.at(name) : std::vector<std::string>();
  }

  std::vector<std::string> words;                         // those that belong to no flag
  std::map<std::string, std::vector<std::string>> flags;  // by long name; a switch has "true"
};

// Throws UsageError. With `lenient`, other flags are passed over and stay among the words.
Arguments parse_arguments(const std::vector<std::string>& given, const std::vector<Flag>& flags,
                          bool lenient = false);
std::string flag_help(const std::string& title, std::vector<Flag> flags);
// The command as a shell would take it again.
std::string quote_command(const std::vector<std::string>& given);

}  // namespace mwcdr::cli
