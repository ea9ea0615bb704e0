// What the notes in .mwcdr/ have in common: lists of files and of messages, as JSON.
#pragma once

#include <mwcdr/text.hpp>

#include "core/json.hpp"
#include "run/run.hpp"

namespace mwcdr::host {

// A note that is missing or damaged only means that the work is done again.
inline Json read_note(const std::string& path) try {
  const Json entry = Json::parse(read_file(path), nullptr, false);
  return entry.is_object() ? entry : Json::object();
} catch (const BadInput&) {
  return Json::object();
}

// Names within the output folder are kept relative to it, so that it can be moved.
inline std::string output_path(const std::string& folder, const std::string& name) {
  return name.starts_with('/') ? name : path_in(folder, name);
}

inline std::string output_name(const std::string& folder, const std::string& path) {
  const std::string name = name_within(folder, path);
  return name.empty() ? absolute_path(path) : name;
}

inline std::vector<Output> noted_outputs(const std::string& folder, const Json& entry) try {
  std::vector<Output> outputs;
  for (const Json& file : entry.at("files")) {
    outputs.push_back({output_path(folder, file.at(0)), file.at(1), file.at(2)});
  }
  return outputs;
} catch (const Json::exception&) {
  return {};
}

inline Json to_json(const std::string& folder, const std::vector<Output>& outputs) {
  Json list = Json::array();
  for (const Output& file : outputs)
    list.push_back(Json::array({output_name(folder, file.path), file.stamp, file.checksum}));
  return list;
}

inline Json to_json(const std::vector<Message>& messages) {
  Json list = Json::array();
  for (const Message& message : messages) {
    list.push_back(Json::array({message.level, message.text, message.lost_input}));
  }
  return list;
}

inline std::vector<Message> to_messages(const Json& list) {
  std::vector<Message> messages;
  for (const Json& message : list)
    messages.push_back({message.at(0), message.at(1), message.at(2)});
  return messages;
}

}  // namespace mwcdr::host
