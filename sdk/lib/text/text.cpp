// Reads, decodes and writes text files, and trims, splits, compares and parses words.
#include <fmt/core.h>
#include <iconv.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

constexpr size_t kLargestFile = size_t{1} << 30;
constexpr size_t kLargestText = size_t{256} << 20;

bool is_ascii(std::string_view text) {
  unsigned char bits = 0;
  for (const char letter : text) bits |= static_cast<unsigned char>(letter);
  return bits < 0x80;
}

// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  if (encoding == std::string_view("UTF-8") && is_ascii(bytes)) return std::string(bytes);
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    throw Error(fmt::format("this system cannot convert text from {}", encoding));
  }
  std::string text;
  text.reserve(bytes.size());
  char* in = const_cast<char*>(bytes.data());
  size_t in_left = bytes.size();
  // A few stray bytes must not garble the rest of a text in UTF-8.
  ptrdiff_t strays_allowed = encoding != std::string_view("UTF-8")
                                 ? 0
                                 : std::count_if(bytes.begin(), bytes.end(), [](char byte) {
                                     return (byte & 0x80) != 0;
                                   }) / 4;
  for (bool go_on = true; go_on && in_left > 0;) {
    std::array<char, 16384> block;  // NOLINT(*-member-init): only what is written is read
    char* out = block.data();
    size_t out_left = block.size();
    go_on = iconv(converter, &in, &in_left, &out, &out_left) == SIZE_MAX && errno == E2BIG;
    text.append(block.data(), out);
    if (go_on || in_left == 0 || strays_allowed-- == 0) continue;
    text += "\uFFFD";
    ++in;
    --in_left;
    go_on = true;
  }
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  return text;
}

// With no byte-order mark, the zero bytes of a first character in ASCII give the encoding away.
const char* marked_encoding(std::string_view bytes) {
  if (bytes.size() >= 4 && bytes[2] == 0 && bytes[3] == 0) return "UTF-32LE";
  if (bytes.size() >= 4 && bytes[0] == 0 && bytes[1] == 0) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() >= 2 && bytes[0] == 0)) return "UTF-16BE";
  return "UTF-8";
}

size_t edit_distance(const std::string& from, const std::string& to) {
  std::vector<size_t> row(to.size() + 1);
  for (size_t j = 0; j < row.size(); ++j) row[j] = j;
  for (const char letter : from) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string shift_letters(std::string_view text, char from, char to) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= from && letter < from + 26) letter = static_cast<char>(letter - from + to);
  }
  return result;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  std::optional<std::string> text = to_utf8(bytes, marked_encoding(bytes));
  if (!text) text = to_utf8(bytes, "WINDOWS-1252");
  if (!text) text = to_utf8(bytes, "ISO-8859-1");
  std::string result = std::move(*text);
  size_t start = 0;
  while (std::string_view(result).substr(start).starts_with("\xEF\xBB\xBF")) start += 3;
  if (result.ends_with('\x1A')) result.pop_back();  // the end-of-file mark of DOS
  if (start == 0 && result.find('\r') == std::string::npos) return result;
  size_t length = 0;
  for (size_t i = start; i < result.size(); ++i) {
    if (result[i] != '\r') {
      result[length++] = result[i];
    } else if (result[i + 1] != '\n') {
      result[length++] = '\n';
    }
  }
  result.resize(length);
  return result;
}

// In UTF-32 two characters can put six zero bytes together, but not eight.
bool could_be_text(std::string_view head) {
  return head.substr(0, 512).find(std::string(8, '\0')) == std::string_view::npos;
}

void check_size(size_t bytes, size_t most) {
  if (bytes <= most) return;
  throw BadInput(most % kLargestFile == 0 ? fmt::format("is over the limit of {} GiB", most >> 30)
                                          : fmt::format("is over the limit of {} MiB", most >> 20));
}

std::string read_file_up_to(const std::string& path, size_t most_bytes) try {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  struct stat status {};
  if (!file || fstat(fileno(file.get()), &status) != 0) throw BadInput(std::strerror(errno));
  check_size(status.st_size, most_bytes);
  std::string bytes;
  bytes.reserve(status.st_size);
  std::array<char, 16384> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    check_size(bytes.size() + count, most_bytes);  // A pipe has no size beforehand.
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) throw BadInput(std::strerror(errno));
  return bytes;
} catch (const BadInput& error) {
  throw BadInput(path + ": " + error.what());
}

std::string read_file(const std::string& path) { return read_file_up_to(path, kLargestFile); }

std::string read_text(const std::string& path) {
  return decode_text(read_file_up_to(path, kLargestText));
}

void write_file(const std::string& path, std::string_view bytes) {
  FILE* file = std::fopen(path.c_str(), "wbe");
  if (file == nullptr) throw Error(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  if (std::fclose(file) != 0 || !written) {
    throw Error(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
  }
}

std::string_view trim(std::string_view text) {
  const auto is_visible = [](char letter) { return letter > ' ' && letter < '\x7F'; };
  for (size_t before = 0; before != text.size() && !text.empty();) {
    if (is_visible(text.front()) && is_visible(text.back())) break;
    before = text.size();
    for (const std::string_view blank :
         {" ", "\t", "\n", "\r", "\f", "\u00A0", "\u200B", "\u202F", "\u3000", "\uFEFF"}) {
      while (text.starts_with(blank)) text.remove_prefix(blank.size());
      while (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string plain_marks(std::string_view text) {
  std::string plain(text);
  if (is_ascii(text)) return plain;
  constexpr std::array<std::pair<std::string_view, const char*>, 9> kMarks = {{{"\u2010", "-"},
                                                                               {"\u2011", "-"},
                                                                               {"\u2013", "-"},
                                                                               {"\u2014", "-"},
                                                                               {"\u2212", "-"},
                                                                               {"\u00A0", " "},
                                                                               {"\u2009", " "},
                                                                               {"\u202F", " "},
                                                                               {"\u2019", "'"}}};
  for (const auto& [mark, simple] : kMarks) {
    for (size_t at = plain.find(mark); at != std::string::npos; at = plain.find(mark, at)) {
      plain.replace(at, mark.size(), simple);
    }
  }
  // The full-width forms of U+FF01 to U+FF5E
  for (size_t at = 0; at + 2 < plain.size(); ++at) {
    const int code = (plain[at + 1] & 0x3F) << 6 | (plain[at + 2] & 0x3F);
    if (plain[at] != '\xEF' || code < 0xF01 || code > 0xF5E) continue;
    plain.replace(at, 3, 1, static_cast<char>(code - 0xF01 + '!'));
  }
  return plain;
}

std::string lower(std::string_view text) { return shift_letters(text, 'A', 'a'); }
std::string upper(std::string_view text) { return shift_letters(text, 'a', 'A'); }

bool same_name(std::string_view first, std::string_view second) {
  const auto plain = [](char letter) {
    if (letter == '_' || letter == ' ') return '-';
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  };
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [&](char a, char b) { return plain(a) == plain(b); });
}

size_t place_among(std::string_view word, std::string_view words) {
  for (size_t start = 0; start < words.size();) {
    const size_t end = std::min(words.find(' ', start), words.size());
    if (words.substr(start, end - start) == word) return start;
    start = end + 1;
  }
  return std::string_view::npos;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> pieces;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find_first_of(separators, start), text.size());
    const std::string_view piece = trim(text.substr(start, end - start));
    if (!piece.empty()) pieces.emplace_back(piece);
    start = end + 1;
  }
  return pieces;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string text;
  for (size_t i = 0; i < pieces.size(); ++i) text.append(i > 0 ? separator : "").append(pieces[i]);
  return text;
}

std::string printable(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    const bool control = static_cast<unsigned char>(letter) < ' ' || letter == '\x7F';
    if (control && letter != '\n' && letter != '\t') letter = '?';
  }
  return result;
}

std::string in_quotes(std::string_view text, size_t most) {
  const auto on_one_line = [](std::string_view part) {
    std::string line = printable(part);
    std::replace(line.begin(), line.end(), '\n', ' ');
    return line;
  };
  if (text.size() <= most) return fmt::format("\"{}\"", on_one_line(text));
  while (most > 0 && (text[most] & 0xC0) == 0x80) --most;  // not within a character
  return fmt::format("\"{}...\"", on_one_line(text.substr(0, most)));
}

std::optional<double> parse_number(std::string_view text) {
  text = trim(text);
  double sign = 1;
  for (const std::string_view mark : {"+", "\xE2\x88\x92"}) {  // the second is a typeset minus
    if (!text.starts_with(mark) || text.substr(mark.size()).starts_with('-')) continue;
    text.remove_prefix(mark.size());
    sign = mark == "+" ? 1 : -1;
    break;
  }
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return sign * value;
}

std::optional<bool> parse_flag(std::string_view text) {
  const std::string word = lower(trim(text));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  return std::nullopt;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  const std::string* nearest = nullptr;
  size_t least = std::max<size_t>(2, name.size() / 3) + 1;
  for (const std::string& candidate : known) {
    if (name.size() >= candidate.size() + least) continue;
    const size_t distance = edit_distance(lower(name), lower(candidate));
    if (distance < least && distance < std::max(name.size(), candidate.size())) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : fmt::format(" (did you mean \"{}\"?)", *nearest);
}

}  // namespace mwcdr
