#include "cutpoint/storage/record_file.hpp"

#include <fmt/core.h>

namespace cutpoint {

void RecordFile::write(RecordId record, std::span<const Word> words) const {
  if (words.size() > shape_.words) {
    wild(record, words.size() - 1);
  }
  device_->write_record(locate(record, 0),
                        {reinterpret_cast<const std::uint8_t*>(words.data()), words.size_bytes()});
}

void RecordFile::write_zeros(RecordId record) const {
  if (device_->geometry().type == StorageType::external) {
    thread_local std::vector<Word> zeros;
    zeros.resize(shape_.words);
    write(record, zeros);
    return;
  }
  for (std::uint32_t word = 0; word < shape_.words; ++word) {
    mend(record, word, 0);
  }
}

void RecordFile::check_read(RecordId record, std::uint32_t word, std::uint32_t count) const {
  device_->view_words(locate(record, word), count);
}

void RecordFile::wild(RecordId record, std::size_t word) const {
  device_->fault(DeviceFault::Kind::wild_access,
                 fmt::format("access to word {} of record {}, in a file of {} records of {} words",
                             word, record, shape_.records, shape_.words));
}

}  // namespace cutpoint
