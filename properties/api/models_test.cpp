#include <gtest/gtest.h>

#include "cutpoint/cutpoint.hpp"

namespace cutpoint {
namespace {

TEST(Values, TwoFillsDifferInEveryByteAndNeverLookBlank) {
  for (std::int64_t fill = 1; fill < 6; ++fill) {
    const Bytes value = make_value(3, 2000, fill);
    const Bytes other = make_value(3, 2000, fill - 1);
    ASSERT_EQ(value.size(), 2000U);
    for (std::size_t i = 0; i < value.size(); ++i) {
      ASSERT_TRUE(value[i] != other[i] && other[i] != 0 && value[i] != 0xFF) << i;
    }
  }
  EXPECT_NE(make_value(3, 4, 0), make_value(4, 4, 0));
  EXPECT_EQ(make_value(3, 2, 6), Bytes(2, 0));
  EXPECT_EQ(make_value(3, 2, 7), Bytes(2, 0xFF));
}

template <class Model>
std::vector<std::size_t> allowed_after_each(Durability durability,
                                            const std::vector<Call>& script) {
  const Model model;
  const auto table = model.operations();
  detail::TypedReferenceModel<Model> oracle(model, table, durability);
  std::vector<std::size_t> counts;
  for (const Call& call : script) {
    oracle.begin(call);
    oracle.acknowledge();
    counts.push_back(oracle.allowed_count());
  }
  return counts;
}

TEST(ReadyModels, EarlierStatesStayAllowedUntilSync) {
  using Counts = std::vector<std::size_t>;
  const std::vector<Call> map{{0, {0, 1, 0}}, {0, {0, 1, 1}}, {1, {0}}, {2}};
  const std::vector<Call> log{{0, {1, 0}}, {0, {1, 0}}, {1}, {0, {0, 0}}};
  EXPECT_EQ(allowed_after_each<MapModel>(Durability::on_sync, map), (Counts{2, 3, 4, 1}));
  EXPECT_EQ(allowed_after_each<LogModel>(Durability::on_sync, log), (Counts{2, 3, 1, 2}));
  EXPECT_EQ(allowed_after_each<MapModel>(Durability::on_return, map), Counts(4, 1));
  EXPECT_EQ(allowed_after_each<LogModel>(Durability::on_return, log), Counts(4, 1));
}

}  // namespace
}  // namespace cutpoint
