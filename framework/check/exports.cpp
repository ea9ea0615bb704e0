// Reads a plugin's ELF tables, to check that it exports its entry and nothing else.
#include <elf.h>

#include "plugin_under_test.hpp"

namespace mwcdr::check {
namespace {

template <class T>
T read_struct(const std::string& file, size_t offset) {
  T value{};
  if (offset > file.size() || file.size() - offset < sizeof value)
    throw Error("its ELF tables are cut short");
  std::memcpy(&value, &file[offset], sizeof value);
  return value;
}

}  // namespace

// Any other symbol can be taken for one of the same name in the program or in another library.
void check_exports(PluginUnderTest& tested) {
  const std::string file = read_file(tested.path);
  const auto header = read_struct<Elf64_Ehdr>(file, 0);
  const auto section = [&](size_t index) {
    return read_struct<Elf64_Shdr>(file, header.e_shoff + index * header.e_shentsize);
  };
  Names others;
  for (size_t index = 0; index < header.e_shnum; ++index) {
    const Elf64_Shdr table = section(index);
    for (size_t at = 0; table.sh_type == SHT_DYNSYM && at < table.sh_size;
         at += sizeof(Elf64_Sym)) {
      const auto symbol = read_struct<Elf64_Sym>(file, table.sh_offset + at);
      if (symbol.st_shndx == SHN_UNDEF || ELF64_ST_BIND(symbol.st_info) == STB_LOCAL) continue;
      const std::string name = &file.at(section(table.sh_link).sh_offset + symbol.st_name);
      if (name != "mwcdr_plugin_entry") others.push_back(name);
    }
  }
  if (others.empty()) return;
  throw Error("it exports " + std::to_string(others.size()) + " more, such as " + others.front() +
              "; link it with the SDK's plugin.map");
}

}  // namespace mwcdr::check
