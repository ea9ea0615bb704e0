// The step that joins datasets along their scans or times, for an output of one file.
#include <fmt/core.h>

#include <mwcdr/names.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr::netcdf {
namespace {

[[noreturn]] void refuse_to_join(const std::string& why) {
  throw Error(fmt::format("the results cannot share one file, since {}; give -o a folder", why));
}

bool same_values(const Array& a, const Array& b) {
  return a.type == b.type && a.count == b.count && std::memcmp(a.data, b.data, a.byte_count()) == 0;
}

int64_t axis_of(const Array& variable, const std::string& dimension) {
  const Names names = variable.dimension_names();
  return std::find(names.begin(), names.end(), dimension) - names.begin();
}

void check_alike(const Dataset& first, const Dataset& other, const std::string& along) {
  for (const char* name :
       {"mwcdr_content", "platform", "instrument", "layer", names::kAngleReference, "method"}) {
    if (first.text(name) == other.text(name)) continue;
    refuse_to_join(fmt::format("one is {} and another {}", first.text(name), other.text(name)));
  }
  if (along.empty()) refuse_to_join("they have no scans or times to be joined along");
  if (first.variables().size() != other.variables().size())
    refuse_to_join("their variables differ");
  for (const Array& ours : first.variables()) {
    if (!other.has(ours.name)) refuse_to_join(fmt::format("not all have {}", ours.name));
    const Array theirs = other.variable(ours.name);
    const int64_t axis = axis_of(ours, along);
    bool alike = ours.type == theirs.type && ours.dimension_names() == theirs.dimension_names() &&
                 first.text("kind", ours.name) == other.text("kind", ours.name);
    for (int64_t i = 0; alike && i < ours.rank; ++i)
      alike = i == axis || ours.shape[i] == theirs.shape[i];
    if (!alike || (axis == ours.rank && !same_values(ours, theirs))) {
      refuse_to_join(fmt::format("{} differs between them", ours.name));
    }
  }
}

void join_variable(Dataset& joined, const std::vector<Dataset>& pieces, const Array& first,
                   int64_t axis) {
  for (int64_t i = 0; i < first.rank; ++i) {
    if (i != axis) joined.set_dimension(first.dimensions[i], first.shape[i]);
  }
  auto* into =
      static_cast<char*>(joined.add_array(first.name, first.type, first.dimension_names()).data);
  joined.copy_attributes(pieces.front(), first.name);
  size_t blocks = 1;
  for (int64_t i = 0; i < axis; ++i) blocks *= first.shape[i];
  for (size_t block = 0; block < blocks; ++block) {
    for (const Dataset& piece : pieces) {
      const Array part = piece.variable(first.name);
      const size_t bytes = part.byte_count() / blocks;
      into = std::copy_n(static_cast<const char*>(part.data) + block * bytes, bytes, into);
    }
  }
}

// Pieces may differ in how they were adjusted. The result then lists each way, as a grid does.
void list_adjustments(Dataset& joined, const std::vector<Dataset>& pieces) {
  for (const char* name :
       {names::kViewAngleReference, names::kScanCorrections, names::kDiurnalTable}) {
    Names ways;
    for (const Dataset& piece : pieces) {
      const std::string way = piece.text(name);
      if (!way.empty() && std::ranges::count(ways, way) == 0) ways.push_back(way);
    }
    if (!ways.empty()) joined.set_text(name, join(ways, "\n"));
  }
}

class Concatenate : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {
        .name = "concatenate",
        .summary =
            "Joins datasets along their scans or times, in memory; added when -o names one file",
        .scope = MWCDR_SCOPE_ALL};
  }

  void push(Dataset dataset) override {
    if (dataset.has("scan_time")) dataset.remove("time");
    if (pieces_.empty()) {
      along_ = dataset.has("scan_time") ? "scan" : dataset.has("time") ? "time" : "";
    } else {
      check_alike(pieces_.front(), dataset, along_);
    }
    pieces_.push_back(std::move(dataset));
  }

  void finish() override {
    if (pieces_.empty()) throw Error("nothing is left to write");
    if (pieces_.size() == 1) return context().emit(std::move(pieces_.front()));
    Dataset joined;
    size_t length = 0;
    for (const Dataset& piece : pieces_) {
      length += piece.dimension(along_);
      for (const Array& attribute : piece.attributes()) {
        if (!names::is_inherited(attribute.name)) continue;
        joined.set_attribute(attribute.name, attribute.type, attribute.count, attribute.data);
      }
    }
    joined.copy_attributes(pieces_.front());
    list_adjustments(joined, pieces_);
    joined.remove_attribute("mwcdr_span");
    joined.set_dimension(along_, length);
    for (const Array& variable : pieces_.front().variables()) {
      const int64_t axis = axis_of(variable, along_);
      if (axis == variable.rank) {
        joined.copy_variable(pieces_.front(), variable.name);
      } else {
        join_variable(joined, pieces_, variable, axis);
      }
    }
    context().emit(std::move(joined));
  }

 private:
  std::vector<Dataset> pieces_;
  std::string along_;
};

}  // namespace

const mwcdr_step* concatenate_step() { return describe<Concatenate>(); }

}  // namespace mwcdr::netcdf
