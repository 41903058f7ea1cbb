#include <array>
#include <cassert>

#include "cutpoint/recovery/recoverable_file.hpp"

int main() {
  using namespace cutpoint;
  RecoveryPoints points;
  DiskStore disk("accounts.dat", /*words=*/2, /*records=*/1000);
  RecoverableFile accounts(points, disk);

  accounts.write(7, std::array<Word, 2>{100, 0});
  const PointId before = points.establish().point;
  accounts.write(7, std::array<Word, 2>{40, 60});
  points.restore(before, AfterRestore::discard);

  std::array<Word, 2> record{};
  accounts.read(7, record);
  assert(record[0] == 100);
}
