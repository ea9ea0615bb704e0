// Moves the large variables of datasets to a temporary file, and back.
#include "scan/shelf.hpp"

namespace mwcdr::tables {
namespace {

constexpr size_t kMostBytesInMemory = size_t{16} << 20;
constexpr size_t kLeastBytesToStore = 4096;

std::span<std::byte> bytes_of(const Array& variable) {
  return {static_cast<std::byte*>(variable.data), variable.byte_count()};
}

}  // namespace

void Shelf::put(Dataset dataset) {
  Held& held = held_.emplace_back(Held{std::move(dataset)});
  for (const Array& variable : held.dataset.variables()) {
    if (variable.byte_count() < kLeastBytesToStore) continue;
    if (bytes_in_memory_ + variable.byte_count() <= kMostBytesInMemory) {
      bytes_in_memory_ += variable.byte_count();
      continue;
    }
    if (!file_) file_ = std::make_unique<ScratchFile>();
    file_->append(bytes_of(variable));
    held.stored.push_back({variable.name, variable.type, variable.dimension_names()});
  }
  for (const StoredVariable& variable : held.stored) {
    held.labels.add_array(variable.name, variable.type, {});
    held.labels.copy_attributes(held.dataset, variable.name);
    held.dataset.remove(variable.name);
  }
}

void Shelf::take_all(const std::function<void(Dataset)>& use) {
  const std::unique_ptr<ScratchFile> file = std::move(file_);
  bytes_in_memory_ = 0;
  size_t offset = 0;
  for (Held& held : std::exchange(held_, {})) {
    for (const auto& [name, type, dimensions] : held.stored) {
      const std::span<std::byte> bytes = bytes_of(held.dataset.add_array(name, type, dimensions));
      file->read(offset, bytes);
      offset += bytes.size();
      held.dataset.copy_attributes(held.labels, name);
    }
    use(std::move(held.dataset));
  }
}

}  // namespace mwcdr::tables
