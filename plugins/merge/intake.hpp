// Collects satellite grids, keeping only what the merge needs of each.
#pragma once

#include <mwcdr/context.hpp>

#include "constellation.hpp"

namespace mwcdr::merge {

// The grids of one layer.
class Intake {
 public:
  void add(const Context& context, const Dataset& grid, bool keep_pentads);
  // Throws if a satellite's grids are of kinds that cannot share a series.
  void check_kinds(Remarks& remarks) const;
  // Warns of grids that another method made.
  void check_methods(const Context& context, const std::string& method, Remarks& remarks) const;
  // The grids' own land fraction, or else the built-in one.
  Map land(const Context& context, Remarks& remarks) const;

  bool has(const std::string& platform, int month) const;
  const std::map<std::string, Flight>& flights() const { return flights_; }
  std::vector<Flight> take_flights();
  // The grids' note_* attributes: each distinct text, by name.
  const std::map<std::string, Names>& notes() const { return notes_; }

 private:
  using MonthsByValue = std::map<std::string, std::vector<int>>;

  void add_month(const Dataset& grid, Flight& flight, Sample sample);
  void add_labels(const Dataset& grid, const std::string& platform, const std::vector<int>& months);

  std::map<std::string, Flight> flights_;
  std::map<std::pair<std::string, int>, std::string> inputs_;           // by platform and month
  std::map<std::string, std::map<std::string, MonthsByValue>> labels_;  // by attribute, platform
  std::map<std::string, Names> notes_;
  Map land_;
  bool lands_differ_ = false;
};

}  // namespace mwcdr::merge
