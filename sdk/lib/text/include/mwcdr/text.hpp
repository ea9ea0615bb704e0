// Text as people save and type it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mwcdr {

inline std::string_view as_characters(std::span<const uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or
// failing those Windows-1252.
std::string decode_text(std::string_view bytes);
// A quick test for a probe to make first: false for most binary files, and never for text.
bool could_be_text(std::string_view head);
// Throws BadInput, "is over the limit of 4 MiB", unless `bytes` is within `most`.
void check_size(size_t bytes, size_t most);
// The bytes of a file as they are. Throws BadInput with the path and the cause, and without reading
// a file that is over the limit.
std::string read_file_up_to(const std::string& path, size_t most_bytes);
// Up to 1 GiB.
std::string read_file(const std::string& path);
// Decoded, and up to 256 MiB.
std::string read_text(const std::string& path);
// Throws Error if anything goes wrong, a full disk included.
void write_file(const std::string& path, std::string_view bytes);

// Without the blanks, tabs, and no-break or invisible spaces at its ends.
std::string_view trim(std::string_view text);
// With "-", " " and "'" for the dashes, spaces and apostrophes that word processors put in,
// and ASCII for full-width forms.
std::string plain_marks(std::string_view text);
std::string lower(std::string_view text);
std::string upper(std::string_view text);
// Compares in any letter case, with "_", "-" and a blank alike.
bool same_name(std::string_view first, std::string_view second);
// Where `word` starts in a list with one blank between its words; npos if it is not one of them.
size_t place_among(std::string_view word, std::string_view words);
inline bool is_one_of(std::string_view word, std::string_view words) {
  return place_among(word, words) != std::string_view::npos;
}
// The trimmed pieces between any of the separators, leaving out empty ones.
std::vector<std::string> split(std::string_view text, std::string_view separators = " \t\n");
std::string join(const std::vector<std::string>& pieces, std::string_view separator = ", ");

// With "?" for each control character but a line end or tab, so that a name cannot steer a
// terminal.
std::string printable(std::string_view text);
// In quotes for a message, and cut off after `most` bytes.
std::string in_quotes(std::string_view text, size_t most = 60);

// The whole text as a finite number with a decimal point, whatever the locale.
std::optional<double> parse_number(std::string_view text);
// true or false, yes or no, on or off, 1 or 0, in any case.
std::optional<bool> parse_flag(std::string_view text);
// ` (did you mean "x"?)` for the nearest of the known names, or "" if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

}  // namespace mwcdr
