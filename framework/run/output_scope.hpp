// Tells, by its name, whether a run tried to make a file that a run with other options made.
#pragma once

#include "run/manifest.hpp"

namespace mwcdr::host {

class OutputScope {
 public:
  OutputScope(const Registry& registry, const Chain& chain, const Survey& survey,
              const std::vector<Output>& outputs);

  // The options whose values show in the names of these files, as a layer does in a grid's.
  std::set<std::string> naming_options(const std::vector<Output>& files) const;
  // True if the run had the file's satellite-month, and made its like for another. If it made
  // nothing at all, the file's name must instead agree with each of the `naming` options.
  bool may_include(const Output& file, const std::set<std::string>& naming) const;
  // True only if no option can have asked for other files than this one, as --layer does.
  // `its_steps` are the labels of the steps that made it.
  bool surely_includes(const Output& file, const Names& its_steps) const;
  // True if there are some inputs, and the run had a file of each one's name.
  bool had_all(const Names& inputs) const;

 private:
  // The name without its satellite and month, or without its number if it belongs to no month.
  // Empty if the run did not have that month, or if there is no such number.
  std::string series_of(const Output& file) const;
  bool asks_for_as_much(const Output& file, const Names& its_steps) const;

  const Registry& registry_;
  const Survey& survey_;
  const std::vector<Output>& outputs_;
  std::map<uint64_t, Names> months_;  // by month key: the satellite and month, as names spell them
  OptionValues changed_;              // by "step:option", where it is not at its default
  OptionValues texts_;                // the same for all options of type text, changed or not
  std::set<std::string> series_;      // of the outputs
  mutable std::set<std::string> input_names_;  // filled when first needed
};

}  // namespace mwcdr::host
