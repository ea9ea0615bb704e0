// Hands out the work of a plan. Each item has a ticket, in the plan's order, and each unit has one
// more for finishing its steps.
#pragma once

#include "run/claims.hpp"
#include "run/order_gate.hpp"
#include "run/plan.hpp"

namespace mwcdr::host {

// The steps that see their datasets in order: those of one satellite-month, or of the whole run.
struct OrderedSteps {
  OrderedSteps(size_t links, size_t first_ticket) : instances(links) {
    for (size_t i = 0; i < links; ++i) gates.emplace_back(first_ticket);
  }

  WorkLog log;
  std::vector<Claim> claims;                         // under the log's mutex
  std::multiset<std::string> refused;                // inputs; under the log's mutex
  std::deque<OrderGate> gates;                       // by link
  std::vector<std::unique_ptr<Instance>> instances;  // by link; each made in its first turn
};

struct ActiveMonth : OrderedSteps {
  ActiveMonth(const SatelliteMonth& planned, size_t links, size_t first)
      : OrderedSteps(links, first),
        unit(planned),
        first_ticket(first),
        unfinished(planned.items.size() + 1) {
    log.month = part_log.month = planned.month;
  }

  const SatelliteMonth& unit;
  WorkLog part_log;  // of the decoders, and the steps that keep nothing between datasets
  size_t first_ticket;
  size_t handed_out = 0;
  std::atomic<size_t> unfinished;
};

struct Task {
  // None for the task that finishes the unit.
  const Item* item() const {
    return position < unit->unit.items.size() ? &unit->unit.items[position] : nullptr;
  }

  std::shared_ptr<ActiveMonth> unit;
  size_t position = 0;
};

class Scheduler {
 public:
  // With `spread`, workers take separate units while there are any, and so seldom wait for one
  // another. Without it they all take the earliest ticket.
  Scheduler(std::vector<const SatelliteMonth*> units, size_t links, bool spread)
      : units_(std::move(units)), links_(links), spread_(spread) {}

  // The task after `previous`, which is empty at first. Its unit is empty when no work is left.
  Task next(const Task& previous) {
    const std::lock_guard lock(mutex_);
    const auto spent = [](const auto& unit) { return unit->handed_out > unit->unit.items.size(); };
    std::erase_if(open_, spent);
    std::shared_ptr<ActiveMonth> chosen;
    if (spread_ && previous.unit && !spent(previous.unit)) {
      chosen = previous.unit;
    } else if (started_ < units_.size() && (spread_ || open_.empty())) {
      chosen =
          open_.emplace_back(std::make_shared<ActiveMonth>(*units_[started_], links_, tickets_));
      tickets_ += units_[started_++]->items.size() + 1;
    } else if (!open_.empty()) {
      chosen = open_.front();
    }
    return {chosen, chosen ? chosen->handed_out++ : 0};
  }

 private:
  std::vector<const SatelliteMonth*> units_;
  size_t links_;
  bool spread_;
  std::mutex mutex_;
  size_t started_ = 0;
  size_t tickets_ = 0;
  std::vector<std::shared_ptr<ActiveMonth>> open_;
};

}  // namespace mwcdr::host
