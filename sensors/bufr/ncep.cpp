// Lists the types, and their layouts for messages that have been parted from their tables.
#include "ncep.hpp"

namespace mwcdr {
namespace {

// As in NOAA-EMC/satingest, fix/bufrtab.021, and in a dump of 2020.
ncep::Tables tables_of_2020() {
  const std::map<int, ncep::Element> elements = {{1007, {"SAID", 10}},
                                                 {2019, {"SIID", 11}},
                                                 {4001, {"YEAR", 12}},
                                                 {4002, {"MNTH", 4}},
                                                 {4003, {"DAYS", 6}},
                                                 {4004, {"HOUR", 5}},
                                                 {4005, {"MINU", 6}},
                                                 {4006, {"SECO", 6}},
                                                 {5002, {"CLAT", 15, 2, -9000}},
                                                 {6002, {"CLON", 16, 2, -18000}},
                                                 {5021, {"BEARAZ", 16, 2}},
                                                 {5022, {"SOLAZI", 16, 2}},
                                                 {5042, {"CHNM", 6}},
                                                 {5043, {"FOVN", 8}},
                                                 {7024, {"SAZA", 15, 2, -9000}},
                                                 {7025, {"SOZA", 15, 2, -9000}},
                                                 {7002, {"HMSL", 16, -1, -40}},
                                                 {10001, {"HOLS", 15, 0, -400}},
                                                 {8012, {"LSQL", 2}},
                                                 {12163, {"TMBR", 16, 2}},
                                                 {12206, {"CSTC", 10, 2}}};
  ncep::Tables tables;
  for (const auto& [descriptor, element] : elements) tables.add_element(descriptor, element);
  constexpr int kTime = 363001;  // These two only shorten what follows.
  constexpr int kView = 363002;
  tables.add_sequence(kTime, {}, {4001, 4002, 4003, 4004, 4005, 4006});
  tables.add_sequence(kView, {}, {1007, 2019, 5043, 8012, 7024, 7025, 10001, 202127, 7002, 202000});
  tables.add_sequence(361222, kNcepMsu, {kTime, 5002, 6002, kView, 102004, 5042, 12163});
  const auto add = [&](int descriptor, ncep::Mnemonic name, int channels) {
    tables.add_sequence(descriptor, name,
                        {kTime, 207002, 5002, 6002, 207000, kView, 5022, 5021, 103000 + channels,
                         5042, 12163, 12206});
  };
  add(361223, "NC021023", 15);
  add(361227, kNcepUncorrectedAmsua, 15);
  add(361224, "NC021024", 5);
  add(361234, "NC021027", 5);
  return tables;
}

}  // namespace

ncep::Format ncep_sounders() {
  static const ncep::Tables spare = tables_of_2020();
  return {{{kNcepMsu, "MSU", 623, 4},
           {"NC021023", "AMSU-A", 570, 15},
           {kNcepUncorrectedAmsua, "AMSU-A", 570, 15},
           {"NC021024", "AMSU-B", 574, 5},
           {"NC021027", "MHS", 203, 5}},
          &spare};
}

}  // namespace mwcdr
