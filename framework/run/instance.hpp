// One instance of a step, and the host's side of the calls into it.
#pragma once

#include <mwcdr/files.h>

#include "core/provenance.hpp"
#include "input/open_input.hpp"
#include "run/chain.hpp"

namespace mwcdr::host {

using Emit = std::function<void(DatasetPtr)>;
// The channels that a chain uses; nothing stands for all of them.
using Channels = std::optional<std::set<int>>;

// What the host's functions may touch during one call. The rest is empty.
struct Call {
  std::string input_name{};
  std::string file_name{};  // for a writer
  const Emit* emit = nullptr;
  OpenInput* input = nullptr;
  OpenInput* companion = nullptr;
  const Chain* chain = nullptr;
  const Channels* wanted = nullptr;
  std::set<int>* needed = nullptr;
  const std::function<void(const mwcdr_part&)>* add_part = nullptr;
};

const mwcdr_host* host_table();
const mwcdr_files* files_table();
const mwcdr_output* output_table();

}  // namespace mwcdr::host

// The calls throw Error with the step's status. A BadInput or a decline has the cause alone.
struct mwcdr_context {
  using Call = mwcdr::host::Call;

  mwcdr_context(mwcdr::host::Run& run, const mwcdr::host::Link& link, mwcdr::host::WorkLog& log,
                int workers);
  mwcdr_context(const mwcdr_context&) = delete;
  mwcdr_context& operator=(const mwcdr_context&) = delete;
  ~mwcdr_context();

  void survey(Call details);
  void decode(Call details, const mwcdr_part& part);
  void needs(const mwcdr_part& part, std::set<int>& needed);
  void push(mwcdr::host::DatasetPtr dataset, const mwcdr::host::Emit& emit);
  void finish(const mwcdr::host::Emit& emit);
  std::string period_state(double start, double end);
  // `function` is given the step's own instance.
  void call_extension(const std::function<mwcdr_status(void*)>& function);

  // For the host's table.
  void pass_on(mwcdr::host::DatasetPtr dataset);
  void say(const mwcdr::host::Message& message);

  mwcdr::host::Run& run;
  const mwcdr::host::Link& link;
  mwcdr::host::WorkLog& log;
  int workers;  // threads that the step may use
  Call call;
  std::string failure;
  std::exception_ptr downstream_failure;
  std::set<const mwcdr::host::FoundTable*> tables;        // those that count for what it emits next
  std::list<std::pair<std::string, std::string>> staged;  // temporary and final paths

 private:
  void invoke(Call details, const std::function<mwcdr_status()>& function);
  mwcdr_status watched(const std::function<mwcdr_status()>& function);
  void settle(mwcdr_status status);
  std::string name_in_folder(const mwcdr_dataset& dataset) const;
  void widen_period(const mwcdr_dataset& dataset);
  void discard_staged() noexcept;

  void* self_ = nullptr;
  std::set<const mwcdr::host::FoundTable*> tables_at_creation_;
  mwcdr::host::Provenance origin_;                              // of what it has been given
  std::vector<std::pair<const char*, std::string>> inherited_;  // attributes of the same
};

namespace mwcdr::host {
using Instance = mwcdr_context;
}
