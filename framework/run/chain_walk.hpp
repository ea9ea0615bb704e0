// Takes the datasets of one part, or what a step emits as it finishes, down a chain.
#pragma once

#include "run/scheduler.hpp"

namespace mwcdr::host {

// What all the walks of a run share.
struct Pipeline {
  Run& run;
  const Chain& chain;
  std::span<const Link> links;  // the chain's, or the first few
  const Plan& plan;
  OrderedSteps whole_run{links.size(), 0};
  std::mutex mutex{};
  std::multimap<size_t, DatasetPtr> results{};  // by ticket
};

class ChainWalk {
 public:
  // `own` holds the steps that keep nothing between datasets, and `own_log` is theirs.
  ChainWalk(Pipeline& pipeline, OrderedSteps& unit, Instances& own, WorkLog& own_log,
            size_t ticket);

  void read(const Item& item, InputBuffers& buffers);
  // Takes what is waiting through the rest of the chain, and finishes the steps of one scope.
  void sweep(std::optional<int32_t> finishing);

 private:
  struct Queue {
    std::vector<DatasetPtr> datasets;
    size_t bytes = 0;
  };

  void label(mwcdr_dataset& dataset, const Item& item);
  void adopt_findings(const mwcdr_dataset& dataset, const std::string& input);
  void attach_findings(mwcdr_dataset& dataset);
  void finish_step(size_t index);
  OrderedSteps* ordered(size_t index);
  Instance& instance(size_t index);
  Emit emit_to(size_t index);
  void hand_to(size_t index, DatasetPtr dataset);
  void deliver(size_t index);
  void take_claim(const Link& sink, mwcdr_dataset& dataset);
  void check_may_pass(const Link& link, const mwcdr_dataset& dataset) const;
  void keep_result(DatasetPtr dataset);
  void lose(const Message& loss, WorkLog& log);

  Pipeline& pipeline_;
  std::span<const Link> links_;
  OrderedSteps& unit_;
  Instances& own_;
  WorkLog& own_log_;
  size_t ticket_;
  std::vector<Queue> waiting_;  // by link
  int decoded_ = 0;
};

}  // namespace mwcdr::host
