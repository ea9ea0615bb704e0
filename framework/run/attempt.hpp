// Tells, by its name, whether a run tried to make a file that a run with other options made.
#pragma once

#include "run/manifest.hpp"

namespace mwcdr::host {

class Attempt {
 public:
  Attempt(const Chain& chain, const Survey& survey, const std::vector<Output>& outputs);

  // The options whose values show in the names of these files, as a layer does in a grid's.
  std::set<std::string> naming_options(const std::vector<Output>& files) const;
  // True if the run had the file's satellite-month, and made its like for another. If it made
  // nothing at all, the file's name must instead agree with each of the `naming` options.
  bool includes(const Output& file, const std::set<std::string>& naming) const;

 private:
  // The name without its satellite and month; empty if the run did not have that month.
  std::string series_of(const Output& file) const;
  bool shows(const std::string& option, const Output& file) const;

  std::map<uint64_t, Names> months_;     // by turn: the satellite and month, as names spell them
  std::map<std::string, Names> values_;  // by option, where it is not at its default
  std::set<std::string> series_;         // of the outputs
};

}  // namespace mwcdr::host
