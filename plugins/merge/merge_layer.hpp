// The whole merge of one layer.
#pragma once

#include "fit/drift.hpp"
#include "input/pentads.hpp"
#include "input/selection.hpp"
#include "record/join.hpp"
#include "uncertainty/uncertainty.hpp"

namespace mwcdr::merge {

struct Request {
  std::string layer;
  Rules rules;
  bool keep_thin;
  EnsembleOptions ensemble;
};

// Its parts refer to one another, so it stays where it is made.
struct Merged {
  Merged(std::vector<SatelliteSeries> satellites, Map land, Request wanted, MergeLog& log);
  Merged(const Merged&) = delete;
  Merged& operator=(const Merged&) = delete;

  Request request;
  std::vector<LeftOut> left_out;
  Constellation constellation;  // without its maps
  Model model;
  Support support;
  Parameters parameters;
  std::vector<Drift> drifts;
  PentadSeries ocean_pentads;
  std::vector<MonthlyArrays> families;  // each on its own, if there are several
  std::vector<Join> joins;              // for each family but the first
  MonthlyArrays record;
  Months base;
  double trend = kMissing;  // of the global mean anomaly, K/decade
  Uncertainty uncertainty;
  std::map<std::string, std::string> notes;  // by attribute name
};

}  // namespace mwcdr::merge
