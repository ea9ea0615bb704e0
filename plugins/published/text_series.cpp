// RSS's and UAH's series, and users' own tables, as a dataset of the kind "series":
// value(column, time), with column_name. Station profiles come through here too.
#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "profiles.hpp"
#include "series_table.hpp"
#include "steps.hpp"

namespace mwcdr::published {
namespace {

bool is_control(char letter) {
  return static_cast<unsigned char>(letter) < ' ' &&
         std::string_view("\t\n\r\f\x1A").find(letter) == std::string_view::npos;
}

bool could_be_table(std::string_view head) {
  if (!could_be_text(head)) return false;
  head = head.substr(0, 4096);
  // UTF-16 has zeros, but hardly any other control bytes.
  const auto is_binary = [](char letter) { return letter != 0 && is_control(letter); };
  if (std::count_if(head.begin(), head.end(), is_binary) > std::ssize(head) / 16) return false;
  const std::string text = decode_text(head);
  return std::none_of(text.begin(), text.end(), is_control) && !trim(text).starts_with('<') &&
         std::count(text.begin(), text.end(), '\n') >= 1 &&
         text.find_first_of("0123456789") != std::string::npos;
}

class TextSeries : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {
        .name = "series",
        .summary = "Reads RSS's and UAH's series, tables of dates and values, and station profiles",
        .kind = MWCDR_KIND_DECODER,
        .options = {{.name = "date-order",
                     .help = "for dates like 03/04/1979, where the table does not settle it",
                     .choices = "dmy mdy"}}};
  }
  static Probe probe(const Input& input) {
    return {could_be_table(as_characters(input.head)) ? 5 : 0};
  }

  void survey(const Input& /*input*/) override {
    const DatedLayout layout = find_dated_layout(TypedRows::decode(bytes()));
    context().add_part({.content = names_profiles(layout.columns) ? "profiles" : "series"});
  }

  void decode(const Input& /*input*/, const Part& part) override {
    if (part.content == "profiles") return context().emit(read_profiles(table()));
    Dataset series = series_dataset(monthly_rows(table()));
    const Names title = split(decode_text(bytes().substr(0, 64)), " =\n");
    if (title.size() > 1 && title[0] == "Channel")
      series.set_text("layer", title[1]);  // as RSS's start
    context().emit(std::move(series));
  }

 private:
  std::string_view bytes() const { return as_characters(context().input_bytes()); }
  DatedTable table() const { return {bytes(), context().text("date-order")}; }
};

}  // namespace

const mwcdr_step* series_step() { return describe<TextSeries>(); }

}  // namespace mwcdr::published
