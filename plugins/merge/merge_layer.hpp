// The whole merge of one layer.
#pragma once

#include "input/pentads.hpp"
#include "record/join.hpp"
#include "uncertainty/uncertainty.hpp"

namespace mwcdr::merge {

struct Request {
  std::string layer;
  std::string label;  // for messages: the layer, and the method if there are several
  Rules rules;
  EnsembleOptions ensemble;
};

// Its parts refer to one another, so it stays where it is made.
struct Merged {
  Merged(Screened screened, Request wanted, MergeLog& log);
  Merged(const Merged&) = delete;
  Merged& operator=(const Merged&) = delete;

  Request request;
  Constellation constellation;  // without its maps
  Model model;
  Support support;
  Parameters parameters;
  std::vector<Suspect> lifelong_drifts;  // by satellite
  PentadSeries ocean_pentads;
  std::vector<MonthlyArrays> families;  // each on its own, if there are several
  std::vector<Join> joins;              // for each family but the first
  MonthlyArrays record;
  Months base;
  std::vector<RegionalTrend> trends;  // the first is the summary's
  std::vector<Trend> family_trends;   // the record before each family's join, less that family
  Uncertainty uncertainty;
  std::map<std::string, std::string> notes;  // by attribute name
  std::vector<MonthsFinding> findings;
  std::vector<int8_t> high_ground;  // by cell; empty unless the method flags it
};

}  // namespace mwcdr::merge
