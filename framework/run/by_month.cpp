// Reuses the months that are up to date, and brings, reads and releases the files of the others.
#include "run/by_month.hpp"

#include <fmt/core.h>

#include <cmath>
#include <future>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "run/month_notes.hpp"
#include "run/reuse.hpp"

namespace mwcdr::host {
namespace {

// After these the fault is taken to be the whole archive's.
constexpr size_t kMostFailedMonthsInARow = 3;

struct MonthToDo {
  int month;
  FilePlaces files;
};

std::string size_text(int64_t bytes) {
  const auto size = static_cast<double>(bytes);
  return size < 1e9 ? fmt::format("{:.1f} MB", size / 1e6) : fmt::format("{:.1f} GB", size / 1e9);
}

FilePlaces files_of(std::span<const MonthToDo> months) {
  std::set<int64_t> places;
  for (const MonthToDo& month : months) places.insert(month.files.begin(), month.files.end());
  return {places.begin(), places.end()};
}

// An input with no data is a gap in the archive. It keeps its row in the table of findings.
void turn_empty_inputs_into_gaps(Survey& survey) {
  for (const Message& skip : survey.skips) {
    if (!skip.is_empty) continue;
    survey.messages.push_back(
        {MWCDR_WARNING, fmt::format("gap: {} holds no data", file_name(skip.lost_input))});
    survey.findings.insert(finding_of_loss(skip));
  }
  std::erase_if(survey.skips, [](const Message& skip) { return skip.is_empty; });
}

class MonthlyRunner {
 public:
  MonthlyRunner(Run& run, const Chain& chain, bool feeds_a_stage)
      : run_(run),
        chain_(chain),
        feeds_a_stage_(feeds_a_stage),
        supply_(run, *chain.provider),
        notes_(run, chain, supply_) {}

  MonthlyOutcome run() {
    const std::vector<MonthToDo> to_do = months_to_do();
    supply_.open_folder(files_of(std::span(to_do).first(std::min<size_t>(to_do.size(), 2))));
    announce(to_do);
    const std::vector<int> failed = work_through(to_do);
    supply_.remove_folder();
    if (!failed.empty()) {
      throw Error(fmt::format(
          "left undone for want of some files: {}. Finished months are kept, and the same command "
          "goes on",
          format_months(failed)));
    }
    Outcome& outcome = whole_.outcome;
    std::ranges::sort(outcome.outputs, {}, &Output::path);
    // As on disk, nothing is moved for want of an input that was lost.
    if (run_.reporter.lost_inputs() > 0)
      std::ranges::move(std::exchange(outcome.superseded, {}), std::back_inserter(outcome.left));
    return std::move(whole_);
  }

 private:
  std::vector<MonthToDo> months_to_do() {
    const ReuseNotes reuse(run_, chain_, feeds_a_stage_);
    Run quiet(run_.registry);
    quiet.settings = run_.settings;
    std::vector<MonthToDo> to_do;
    for (int month = supply_.first_month; month <= supply_.last_month; ++month) {
      run_.stop_if_cancelled();
      if (month % run_.settings.shards + 1 != run_.settings.shard) continue;
      FilePlaces files = supply_.files_for(month);
      if (files.empty()) {
        std::ranges::move(notes_.outputs(month), std::back_inserter(whole_.outcome.left));
      } else if (!reuse_month(month, reuse, quiet)) {
        to_do.push_back({month, std::move(files)});
      }
    }
    return to_do;
  }

  // It is planned in silence, since a loss that it tells of may not recur if the month is redone.
  bool reuse_month(int month, const ReuseNotes& reuse, Run& quiet) {
    std::optional<Survey> survey = notes_.recall(month);
    if (!survey) return false;
    const size_t said_before = quiet.reporter.messages().size();
    const Plan plan(quiet, chain_, std::move(*survey), false, month);
    std::optional<Outcome> outcome = recall_plan(run_, plan, reuse);
    if (!outcome) return false;
    for (size_t i = said_before; i < quiet.reporter.messages().size(); ++i)
      run_.reporter.say(quiet.reporter.messages()[i]);
    add_month(month, plan, std::move(*outcome));
    return true;
  }

  void announce(std::span<const MonthToDo> to_do) {
    int64_t most_at_once = 0;
    for (size_t i = 0; i < to_do.size(); ++i) {
      const auto pair = to_do.subspan(i, std::min<size_t>(to_do.size() - i, 2));
      most_at_once = std::max(most_at_once, supply_.bytes_of(files_of(pair)));
    }
    FilePlaces files = files_of(to_do);
    std::erase_if(files, [&](int64_t place) { return supply_.files[place].bytes == 0; });
    run_.reporter.say(
        {MWCDR_NOTE,
         files.empty()
             ? "nothing to download"
             : fmt::format("to download: {} in {} for {}; at most {} are needed at a time",
                           size_text(supply_.bytes_of(files)), counted(files.size(), "file"),
                           counted(to_do.size(), "month"), size_text(most_at_once))});
  }

  // Returns the months that were left undone.
  std::vector<int> work_through(const std::vector<MonthToDo>& to_do) {
    std::vector<int> failed;
    if (to_do.empty()) return failed;
    const auto bring = [&](size_t i, const FilePlaces& at_hand) {
      return supply_.bring(without(to_do[i].files, at_hand),
                           fmt::format("downloading {} (month {} of {}), in MB",
                                       format_month(to_do[i].month), i + 1, to_do.size()));
    };
    bool has_files = bring(0, {});
    for (size_t i = 0, failed_in_a_row = 0; i < to_do.size(); ++i) {
      const MonthToDo& month = to_do[i];
      const bool goes_on =
          i + 1 < to_do.size() && (has_files || failed_in_a_row + 1 < kMostFailedMonthsInARow);
      std::future<bool> next;
      if (goes_on)
        next = std::async(std::launch::async, bring, i + 1, has_files ? month.files : FilePlaces());
      failed_in_a_row = has_files ? 0 : failed_in_a_row + 1;
      try {
        if (!has_files || !do_month(month)) failed.push_back(month.month);
      } catch (...) {
        run_.cancelled = true;  // or `next` would hold the job up
        throw;
      }
      if (!goes_on) {
        for (++i; i < to_do.size(); ++i) failed.push_back(to_do[i].month);
        break;
      }
      has_files = next.get();
      supply_.release(without(month.files, to_do[i + 1].files));
    }
    return failed;
  }

  // False if the system could not read one of its files back.
  bool do_month(const MonthToDo& month) {
    const std::vector<InputEntry> inputs = supply_.inputs(month.files);
    Survey survey = survey_inputs(run_, chain_, inputs);
    for (const Message& skip : survey.skips) {
      if (!is_fault_of_system(skip)) continue;
      run_.reporter.say(skip);
      return false;
    }
    turn_empty_inputs_into_gaps(survey);
    skip_stray_parts(month.files, survey);
    const Plan plan(run_, chain_, std::move(survey), false, month.month);
    Outcome outcome = run_pipeline(run_, chain_, plan, feeds_a_stage_);
    notes_.record(month.month, plan.survey, outcome.outputs);
    add_month(month.month, plan, std::move(outcome));
    files_read_.insert(month.files.begin(), month.files.end());
    whole_.files_read = files_read_.size();
    return true;
  }

  // A month reads only the files that are listed for it, so it would miss these without a word.
  void skip_stray_parts(const FilePlaces& files, Survey& survey) const {
    std::map<std::string, const OfferedFile*> by_path;
    for (const int64_t place : files) by_path[supply_.files[place].path] = &supply_.files[place];
    std::erase_if(survey.parts, [&](const FoundPart& part) {
      const InputEntry* input = part.input;
      while (input->member) input = &input->member->bundle->entry;
      const OfferedFile& file = *by_path.at(input->name);
      const bool is_dated = !std::isnan(part.start);
      if (part.is_companion ||
          (is_dated && file.may_reach(month_of(part.start)) && file.may_reach(month_of(part.end))))
        return false;
      const std::string cause =
          !is_dated
              ? "its data have no time"
              : fmt::format(
                    "its data of {}, {} to {}, reach into another month than it is listed for",
                    part.kind->platform, format_time(part.start), format_time(part.end));
      survey.skips.push_back(skipped(part.name(), cause));
      return true;
    });
  }

  void add_month(int month, const Plan& plan, Outcome outcome) {
    for (const Message& message : plan.survey.messages) run_.reporter.say(message);
    run_.reporter.record(plan.survey.findings);
    for (const SatelliteMonth& unit : plan.units) {
      const FoundPart& part = *unit.items.front().part;
      whole_.survey.parts.push_back({nullptr, part.decoder,
                                     &*whole_.survey.kinds.insert(*part.kind).first,
                                     start_of_month(month), start_of_month(month), 0, "", false});
    }
    for (const Output& file : notes_.outputs(month)) {
      if (std::ranges::count(outcome.outputs, file.path, &Output::path) == 0)
        outcome.superseded.push_back(file);
    }
    whole_.outcome.add(std::move(outcome));
  }

  Run& run_;
  const Chain& chain_;
  bool feeds_a_stage_;
  Supply supply_;
  MonthNotes notes_;
  MonthlyOutcome whole_;
  std::set<int64_t> files_read_;
};

}  // namespace

MonthlyOutcome run_by_month(Run& run, const Chain& chain, bool feeds_a_stage) {
  run.settings.shards_by_month = true;
  return MonthlyRunner(run, chain, feeds_a_stage).run();
}

}  // namespace mwcdr::host
