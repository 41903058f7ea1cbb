#include "cutpoint/judge/crashed_directory.hpp"

#include "cutpoint/judge/result.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/storage/disk_image.hpp"

namespace cutpoint {
namespace {

class DirectoryKeeper final : public RunObserver {
 public:
  void lived(Simulator& simulator, Execution& /*execution*/, const Crash* /*crash*/) override {
    if (!image) {
      keep(simulator);
    }
  }
  void crashed(Simulator& simulator, Execution& /*execution*/, const Crash& /*crash*/) override {
    keep(simulator);
  }
  void damaged(Simulator& simulator) override { keep(simulator); }

  std::optional<DirectoryImage> image;

 private:
  void keep(Simulator& simulator) { image = image_of(read_tree(simulator.memory())); }
};

}  // namespace

DirectoryImage crashed_directory(const Case& the_case) {
  if (the_case.rig.storage.type != StorageType::disk) {
    throw InputError("only disk storage has files to lay out");
  }
  DirectoryKeeper keeper;
  if (const auto violation =
          Runner(the_case.rig, Isolation::always()).run(the_case.scenario, &keeper)) {
    refuse_invalid_test(*violation);
  }
  return keeper.image.value_or(DirectoryImage());
}

}  // namespace cutpoint
