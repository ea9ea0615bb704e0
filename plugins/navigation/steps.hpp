// The steps of the navigation plugin, and the base of those that write a table.
#pragma once

#include <mwcdr/instrument.hpp>
#include <mwcdr/output.hpp>

namespace mwcdr::navigation {

const mwcdr_step* crossings_step();
const mwcdr_step* fit_heights_step();
const mwcdr_step* locate_step();
const mwcdr_step* orbit_table_step();
const mwcdr_step* orbits_step();
const mwcdr_step* repair_heights_step();

// A sink that uses only times and places, and writes one table of text.
class TrackSink : public Step {
 public:
  static constexpr const char* kEndings = ".csv .txt .dat .asc .tsv .tab .out .toml";
  using Step::Step;

  // A swath is read only if one of its channels is wanted.
  void needs(const Part& part) override {
    if (part.content != "swath") return;
    const std::vector<Channel>& channels = find_instrument(context(), part.instrument).channels;
    if (!channels.empty()) context().need_channel(channels.front().number);
  }

 protected:
  // To the file that -o names, or without one to the standard output.
  void deliver(const std::string& table) const;
};

}  // namespace mwcdr::navigation
