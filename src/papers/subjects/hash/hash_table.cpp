#include <fmt/core.h>

#include <algorithm>

#include "papers/subjects/structure/structure.hpp"

namespace cutpoint::structure {
namespace {

constexpr std::uint32_t kDefaultBuckets = 2;

/// An externally chained hash table. It stores nothing of its own: each bucket is the headers of
/// one instance of the chain's structure.
class HashTable final : public Structure {
 public:
  explicit HashTable(Settings& settings)
      : buckets_(settings.integer("buckets", kDefaultBuckets, {1, kMaxHeaders},
                                  "a key's bucket is its remainder by this")) {
    const bool given = settings.find("chain") != nullptr;
    const auto read_chain = [&](Settings& chain) {
      chain_ = given ? read_structure(chain)
                     : read_inner(settings, "chain", Value::object().set("type", "list"));
    };
    settings.child("chain", read_chain, "the structure of each bucket; by default a (1,-1) list");
    shape_ = chain_->shape();
    if (std::uint64_t{shape_.headers} * buckets_ > kMaxHeaders) {
      settings.reject("buckets", fmt::format("{} chains of {} headers pass the limit of {} headers",
                                             buckets_, shape_.headers, kMaxHeaders));
    }
    shape_.summary = "A hash table with any structure as its chains";
    shape_.headers *= buckets_;
    shape_.key_classes *= buckets_;
  }

  void format(const Place& place) const override {
    for (std::uint32_t index = 0; index < buckets_; ++index) {
      chain_->format(bucket(place, index));
    }
  }

  RecordId find(const Place& place, Key key) const override {
    return chain_->find(home(place, key), key);
  }
  bool insert(const Place& place, NodePool& pool, Key key) const override {
    return chain_->insert(home(place, key), pool, key);
  }
  bool erase(const Place& place, NodePool& pool, Key key) const override {
    return chain_->erase(home(place, key), pool, key);
  }
  void link(const Place& place, KeyedNode entry) const override {
    chain_->link(home(place, entry.key), entry);
  }
  void unlink(const Place& place, KeyedNode entry) const override {
    chain_->unlink(home(place, entry.key), entry);
  }

  Finding check(const Place& place) const override {
    for (std::uint32_t index = 0; index < buckets_; ++index) {
      Finding damage = chain_->check(bucket(place, index));
      if (damage || (damage = find_stray_key(place, index))) {
        return fmt::format("bucket {}: {}", index, *damage);
      }
    }
    return std::nullopt;
  }

  /// One chain that is beyond repair does not keep the others from being corrected.
  void correct(const Place& place) const override {
    Finding first_failure;
    for (std::uint32_t index = 0; index < buckets_; ++index) {
      if (const Finding failure = correct_chain(place, index); failure && !first_failure) {
        first_failure = fmt::format("bucket {}: {}", index, *failure);
      }
    }
    if (first_failure) {
      throw Unrecoverable(*first_failure);
    }
  }

  void refill(const Place& place, std::span<const KeyedNode> entries) const override {
    std::vector<std::vector<KeyedNode>> chains(buckets_);
    for (const KeyedNode& entry : entries) {
      chains[hash(entry.key)].push_back(entry);
    }
    for (std::uint32_t index = 0; index < buckets_; ++index) {
      chain_->refill(bucket(place, index), chains[index]);
    }
  }

  void list_entries(const Place& place, std::vector<KeyedNode>& out) const override {
    for (std::uint32_t index = 0; index < buckets_; ++index) {
      chain_->list_entries(bucket(place, index), out);
    }
  }

  void list_fields(const Place& place, std::vector<Field>& out) const override {
    for (std::uint32_t index = 0; index < buckets_; ++index) {
      chain_->list_fields(bucket(place, index), out);
    }
  }

  std::uint64_t most_nodes(std::uint64_t keys, std::uint64_t instances) const override {
    return chain_->most_nodes(keys, instances * buckets_);
  }

  std::vector<Part> parts(const Place& place) const override {
    std::vector<Part> chains;
    for (std::uint32_t index = 0; index < buckets_; ++index) {
      chains.push_back({chain_.get(), bucket(place, index)});
    }
    return chains;
  }

  std::vector<ShellReport> reports() const override {
    return {{"lengths", "prints the number of keys in each chain", [this](const Place& place) {
               std::string text;
               for (std::uint32_t index = 0; index < buckets_; ++index) {
                 text += fmt::format("{}{}", index == 0 ? "" : " ", entries(place, index).size());
               }
               return text;
             }}};
  }

 private:
  /// Dividing first keeps a table inside this one from getting all its keys in one bucket.
  std::uint32_t hash(Key key) const { return key / chain_->shape().key_classes % buckets_; }

  Place bucket(const Place& place, std::uint32_t index) const {
    return place.inner(index * chain_->shape().headers, 0);
  }
  Place home(const Place& place, Key key) const { return bucket(place, hash(key)); }

  std::vector<KeyedNode> entries(const Place& place, std::uint32_t index) const {
    std::vector<KeyedNode> found;
    chain_->list_entries(bucket(place, index), found);
    return found;
  }

  Finding find_stray_key(const Place& place, std::uint32_t index) const {
    for (const KeyedNode& entry : entries(place, index)) {
      if (hash(entry.key) != index) {
        return fmt::format("key {} belongs in bucket {}", entry.key, hash(entry.key));
      }
    }
    return std::nullopt;
  }

  Finding correct_chain(const Place& place, std::uint32_t index) const {
    try {
      chain_->correct(bucket(place, index));
    } catch (const Unrecoverable& error) {
      return error.what();
    }
    return find_stray_key(place, index);
  }

  std::uint32_t buckets_;
  std::unique_ptr<const Structure> chain_;
};

[[maybe_unused]] const bool kRegistered = register_structure<HashTable>("hash");

}  // namespace
}  // namespace cutpoint::structure
