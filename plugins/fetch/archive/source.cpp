// Reads and checks the data file of a source.
#include "archive/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mwcdr/calendar.hpp>
#include <mwcdr/error.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::fetch {
namespace {

void require(bool holds, const Settings& item, std::string_view rule) {
  if (!holds) throw BadInput(fmt::format("{}: {} must {}", item.where(), item.key(), rule));
}

std::vector<NamePattern> patterns_of(const Settings& item) {
  std::vector<NamePattern> patterns;
  for (const std::string& text : item.texts()) {
    try {
      patterns.emplace_back(text);
    } catch (const BadInput& error) {
      throw BadInput(item.where() + ": " + error.what());
    }
  }
  require(!patterns.empty(), item, "not be empty");
  return patterns;
}

Address address_of(const Settings& item, const std::string& url) {
  const std::optional<Address> address = Address::parse(std::string(trim(url)));
  require(address.has_value(), item, "be an http or https address, not " + in_quotes(url, 200));
  return *address;
}

Moment day_of(const Settings& item) {
  const std::optional<Moment> day = NamePattern("{YYYY}-{MM}-{DD}").match(trim(item.text()));
  require(day.has_value(), item, "be a day like \"1998-10-26\"");
  return *day;
}

void read_files(const Settings& entry, Collection& collection) {
  entry.allow_only({"name", "default", "folder", "files"});
  const Settings& files = entry["files"];
  std::vector<std::string> names;
  for (const std::string& url : files.texts()) {
    const std::string name = last_name(collection.files.emplace_back(address_of(files, url)).path);
    require(is_safe_name(name) && std::ranges::count(names, name) == 0, files,
            "each end in a plain name of its own, unlike " + in_quotes(url, 200));
    names.push_back(name);
  }
  require(!names.empty(), files, "not be empty");
}

void read_times(const Settings& entry, Collection& collection) {
  collection.start = day_of(entry["first"]).start;
  if (const Settings* last = entry.find("last")) {
    collection.end = day_of(*last).end();
    require(collection.end > collection.start, *last, "not be before first");
  }
  if (const Settings* margin = entry.find("margin_hours")) {
    require(margin->number() >= 0 && margin->number() <= 744, *margin, "be 0 to 744");
    collection.margin = margin->number() * kSecondsPerHour;
  }
  if (const Settings* every = entry.find("every_hours")) {
    require(every->integer() > 0 && 24 % every->integer() == 0, *every, "divide 24");
    collection.interval = every->integer() * kSecondsPerHour;
  }
  if (const Settings* count = entry.find("files_each_time")) {
    require(count->integer() > 0, *count, "be 1 or more");
    collection.files_each_time = count->integer();
  }
}

void read_bucket(const Settings& entry, Collection& collection) {
  entry.allow_only({"name", "default", "folder", "bucket", "server", "prefix", "names",
                    "other_names", "edition_mark", "grib_fields", "first", "last", "margin_hours",
                    "every_hours", "files_each_time"});
  const std::string& bucket = entry["bucket"].text();
  require(is_safe_name(bucket), entry["bucket"], "be the name of a bucket, with no address");
  const Settings* server = entry.find("server");
  const Address root = server != nullptr
                           ? address_of(*server, server->text())
                           : address_of(entry["bucket"], "https://" + bucket + ".s3.amazonaws.com");
  collection.bucket = {join({root.server, join(split(root.path, "/"), "/")}, "/"), bucket, ""};
  if (collection.bucket->server.ends_with('/')) collection.bucket->server.pop_back();

  collection.prefixes = patterns_of(entry["prefix"]);
  const Precision period = collection.prefixes.front().precision();
  for (const NamePattern& prefix : collection.prefixes) {
    require(prefix.precision() == period && prefix.has_year() == (period != Precision::kNone) &&
                prefix.filled(0).find('*') == std::string::npos,
            entry["prefix"], "have no *, a year in any date, and the same fields in each entry");
  }
  collection.names = patterns_of(entry["names"]);
  for (const NamePattern& name : collection.names) {
    require(period != Precision::kNone || name.has_year() == collection.is_dated(), entry["names"],
            "each have a year, since the prefix has none");
  }
  if (const Settings* others = entry.find("other_names"))
    collection.other_names = patterns_of(*others);
  collection.edition_mark = entry.text_or("edition_mark", "");
  if (const Settings* fields = entry.find("grib_fields")) collection.grib_fields = fields->texts();
  if (collection.is_dated()) return read_times(entry, collection);
  for (const char* key : {"first", "last", "margin_hours", "every_hours", "files_each_time"}) {
    if (entry.find(key) != nullptr) require(false, entry[key], "go with a date in prefix or names");
  }
}

Collection read_collection(const Settings& entry) {
  Collection collection{entry["name"].text(), entry.where(), entry.flag_or("default", true)};
  require(is_safe_name(collection.name), entry["name"], "be one word");
  if (entry.find("files") != nullptr) {
    read_files(entry, collection);
  } else {
    read_bucket(entry, collection);
  }
  const Settings& folder = entry["folder"];
  collection.folder = patterns_of(folder).front();
  require(!folder.text().starts_with('/') &&
              std::ranges::all_of(split(collection.folder.filled(0), "/"), is_safe_name),
          folder, "be a plain path within the output");
  require(collection.is_dated() || collection.folder.precision() == Precision::kNone, folder,
          "have no date, since the files have none");
  return collection;
}

}  // namespace

bool Collection::is_dated() const {
  const auto has_date = [](const NamePattern& of) { return of.precision() != Precision::kNone; };
  return std::ranges::any_of(prefixes, has_date) || std::ranges::any_of(names, has_date);
}

std::vector<Collection> read_source(const std::string& path) {
  const Settings file = Settings::read(path);
  file.allow_only({"collection", "implies"});
  std::vector<Collection> source;
  for (const Settings& entry : file.items("collection")) source.push_back(read_collection(entry));
  if (source.empty()) throw BadInput(path + ": has no [[collection]]");
  return source;
}

std::string read_implied(const std::string& path) {
  const Settings file = Settings::read(path);
  const Settings* implies = file.find("implies");
  if (implies == nullptr) return "";
  require(implies->is_table(), *implies, "be a table, with lines such as antenna = true");
  std::string lines;
  for (const Settings& item : implies->items()) {
    const std::string value = join(item.texts(), ",");
    require(is_safe_name(item.key()) && value.find('\n') == std::string::npos, item,
            "be the name of a flag, with a value of one line");
    lines += item.key() + "=" + value + "\n";
  }
  return lines;
}

std::vector<Collection> choose_collections(std::vector<Collection> source,
                                           const std::string& wanted) {
  std::vector<std::string> known;
  for (const Collection& collection : source) {
    if (std::ranges::count(known, collection.name) == 0) known.push_back(collection.name);
  }
  const auto is_among = [](const std::string& name, const std::vector<std::string>& names) {
    const auto bare = [](const std::string& text) { return lower(join(split(text, "-_"), "")); };
    return std::ranges::count(names, bare(name), bare) > 0;
  };
  const std::vector<std::string> asked = split(plain_marks(wanted), ", ");
  for (const std::string& name : asked) {
    if (is_among(name, known) || same_name(name, "all")) continue;
    throw UsageError(fmt::format("--instrument: the source has no {}{}; it has {}", in_quotes(name),
                                 suggestion(name, known), join(known)));
  }
  std::erase_if(source, [&](const Collection& collection) {
    if (asked.empty()) return !collection.is_default;
    return !is_among("all", asked) && !is_among(collection.name, asked);
  });
  if (source.empty()) throw UsageError("choose with --instrument among " + join(known));
  return source;
}

std::string last_name(const std::string& path) { return path.substr(path.rfind('/') + 1); }

}  // namespace mwcdr::fetch
