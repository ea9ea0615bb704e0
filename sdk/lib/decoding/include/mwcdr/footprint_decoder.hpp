// A decoder step for a format that lists footprints. It makes one swath of each satellite and
// instrument in an input.
#pragma once

#include <mwcdr/decoder.hpp>
#include <mwcdr/footprints.hpp>

namespace mwcdr {

// The places, among an instrument's channels, of those that the chain wants.
std::vector<size_t> wanted_channel_places(const Context& context, const Instrument& instrument);
// Rebuilds the scans, and reports footprints that fit none. `columns` is as for fill_swath.
NewSwath swath_of_footprints(const Context& context, const Part& part, const Footprints& footprints,
                             std::span<const size_t> columns);

struct FootprintFile {
  std::vector<Footprints> instruments{};
  std::string loss{};  // what could not be read, and why; "" if nothing
};

class FootprintDecoder : public Step {
 public:
  using Step::Step;

  void survey(const Input& input) override;
  void decode(const Input& input, const Part& part) override;

 private:
  // Reads the whole input, for the survey and again for each swath. May throw NotMyFormat.
  virtual FootprintFile read(const Input& input) = 0;
  // The last word on a swath, for attributes and the like.
  virtual void complete(NewSwath& /*swath*/) {}
};

}  // namespace mwcdr
