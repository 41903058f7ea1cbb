// A cutpoint_subject as a subject of each ready model.

#include "cutpoint/api/subject.hpp"

#include <fmt/core.h>

#include "cutpoint/api/c/description.hpp"
#include "cutpoint/api/models/mixed_map.hpp"
#include "cutpoint/api/models/ring_log.hpp"

namespace cutpoint::c_api {
namespace {

/// The part that is the same for every model.
class CallbackSubject {
 public:
  using Options = Configured;

  static Options configure(Settings& settings) { return read_c_subject(settings); }
  static Traits traits(const Options& options) { return traits_of(*options.subject); }

  CallbackSubject(Device& device, const Options& options) : device_(&device), options_(&options) {}

  void format() {
    if (subject().format != nullptr) {
      demand("format", call(subject().format));
    }
    recover();
  }

  void recover() { demand("mount", call(subject().mount)); }

  Finding check() {
    const int status = subject().check != nullptr ? call(subject().check) : 0;
    return status < 0 ? Finding(fmt::format("`check` returned {}", status)) : std::nullopt;
  }

 protected:
  const cutpoint_subject& subject() const { return *options_->subject; }
  const Geometry& geometry() const { return device_->geometry(); }

  void list_into(FoundContents findings) { demand("contents", call(subject().contents, findings)); }

  void perform(const MapModel::Op& op, bool synced = false) {
    const cutpoint_op_kind kind = op.kind == MapModel::Kind::put     ? CUTPOINT_PUT
                                  : op.kind == MapModel::Kind::erase ? CUTPOINT_DELETE
                                                                     : CUTPOINT_SYNC;
    cutpoint_op made = make_op(kind, op.value);
    made.synced = synced;
    perform_on_key(made, op.key);
  }

  void perform(const MixedMapModel::Op& op) { perform(op, op.synced); }

  void perform(const LogModel::Op& op) {
    const bool appends = op.kind == LogModel::Kind::append;
    succeeded(send(make_op(appends ? CUTPOINT_APPEND : CUTPOINT_SYNC, op.record)));
  }

  bool perform(const KeySetModel::Op& op) {
    const cutpoint_op_kind kind = op.kind == KeySetModel::Kind::insert  ? CUTPOINT_INSERT
                                  : op.kind == KeySetModel::Kind::erase ? CUTPOINT_DELETE
                                                                        : CUTPOINT_SEARCH;
    return perform_on_key(make_op(kind, {}), op.key) > 0;
  }

  void perform(const FileSystemModel::Op& op) {
    constexpr std::size_t kOwnHandle = FileSystemCall::kHandles - 1;
    static_assert(FileSystemCall::kHandles == CUTPOINT_HANDLES);
    for (const FileSystemCall& file_call : op.calls()) {
      const int status = send(file_call);
      if (status >= 0) {
        continue;
      }
      // A refusal leaves the script's handles open. After an error the model has none.
      for (std::size_t handle = status == CUTPOINT_FULL ? kOwnHandle : 0; handle <= kOwnHandle;
           ++handle) {
        if (is_open_.at(handle)) {
          send({FileSystemCall::Kind::close, handle});
        }
      }
      succeeded(status);
    }
  }

 private:
  template <class Callback>
  int call(const Callback& callback, FoundContents findings = {}) {
    return call_subject(*options_, *device_, findings, callback);
  }

  static void demand(const char* callback, int status) {
    if (status < 0) {
      throw Unrecoverable(fmt::format("`{}` returned {}", callback, status));
    }
  }

  static int succeeded(int status) {
    if (status == CUTPOINT_FULL) {
      throw Refused("`apply` returned CUTPOINT_FULL; see `may_refuse_above`");
    }
    if (status < 0) {
      throw std::runtime_error(fmt::format("`apply` returned {}", status));
    }
    return status;
  }

  static cutpoint_op make_op(cutpoint_op_kind kind, ByteView data) {
    cutpoint_op op{};
    op.kind = kind;
    op.data = data.empty() ? static_cast<const void*>("") : data.data();
    op.size = static_cast<std::uint32_t>(data.size());
    op.path = op.to = "";
    return op;
  }

  static cutpoint_op_kind kind_in_c(FileSystemCall::Kind kind) {
    using Kind = FileSystemCall::Kind;
    switch (kind) {
      case Kind::open:
        return CUTPOINT_OPEN;
      case Kind::seek:
        return CUTPOINT_SEEK;
      case Kind::write:
        return CUTPOINT_WRITE;
      case Kind::truncate:
        return CUTPOINT_TRUNCATE;
      case Kind::sync:
        return CUTPOINT_SYNC;
      case Kind::close:
        return CUTPOINT_CLOSE;
      case Kind::rename:
        return CUTPOINT_RENAME;
      case Kind::remove:
        return CUTPOINT_REMOVE;
      case Kind::mkdir:
        return CUTPOINT_MKDIR;
      case Kind::rmdir:
        break;
    }
    return CUTPOINT_RMDIR;
  }

  int perform_on_key(cutpoint_op op, Key key) {
    const std::string digits = std::to_string(key);
    op.key = key;
    op.path = digits.c_str();
    return succeeded(send(op));
  }

  int send(const cutpoint_op& op) {
    return call([&](void* context) { return subject().apply(context, &op); });
  }

  int send(const FileSystemCall& file_call) {
    cutpoint_op op = make_op(kind_in_c(file_call.kind), file_call.data);
    op.path = file_call.path.c_str();
    op.to = file_call.to.c_str();
    op.handle = static_cast<int>(file_call.handle);
    (op.kind == CUTPOINT_TRUNCATE ? op.size : op.offset) =
        static_cast<std::uint32_t>(file_call.offset);
    op.create = file_call.create;
    op.truncate = file_call.truncate;
    op.append = file_call.append;
    const int status = send(op);
    if (op.kind == CUTPOINT_OPEN || op.kind == CUTPOINT_CLOSE) {
      is_open_.at(file_call.handle) = op.kind == CUTPOINT_OPEN && status >= 0;
    }
    return status;
  }

  Device* device_;
  const Options* options_;
  std::array<bool, FileSystemCall::kHandles> is_open_{};
};

CutFile cut_file_of(cutpoint_cut_file cut_file) {
  switch (cut_file) {
    case CUTPOINT_CUT_PREFIX:
      return CutFile::prefix;
    case CUTPOINT_CUT_ANYTHING:
      return CutFile::anything;
    case CUTPOINT_CUT_ATOMIC:
      break;
  }
  return CutFile::atomic;
}

template <class ReadyModel>
class CSubject : public CallbackSubject {
 public:
  using Model = ReadyModel;
  using CallbackSubject::CallbackSubject;

  static Model model(const Options& options) { return model_of(*options.subject); }

  auto apply(const typename Model::Op& op) { return perform(op); }

  void contents(typename Model::State& state) {
    if constexpr (std::is_same_v<Model, MixedMapModel>) {
      list_into(&state.values);
    } else {
      list_into(&state);
    }
  }

  Fullness fullness_from_c() const {
    return {subject().may_refuse_above, subject().entry_overhead, subject().entry_blocks,
            subject().never_fill};
  }

  bool may_refuse(const typename Model::State& before, const typename Model::Op& op) const {
    const Fullness limit = fullness_from_c();
    return limit.share > 0 && detail::is_past(limit, geometry(), model_of(subject()), before, op);
  }

 private:
  static Model model_of([[maybe_unused]] const cutpoint_subject& described) {
    Model made;
    if constexpr (!std::is_same_v<Model, KeySetModel>) {
      made.sizes = sizes_of(described);
    }
    if constexpr (std::is_same_v<Model, RingLogModel>) {
      made.keeps = std::max(described.keeps, 1U);
    } else if constexpr (std::is_same_v<Model, MixedMapModel>) {
      made.ordered = !described.unordered;
    } else if constexpr (std::is_same_v<Model, FileSystemModel>) {
      made.cut_file = cut_file_of(described.cut_file);
      made.directories = !described.flat;
      made.rename_replaces = !described.rename_needs_free_name;
    }
    return made;
  }
};

template <class Model>
class CSubjectFactory final : public detail::TypedSubjectFactory<CSubject<Model>> {
 public:
  using detail::TypedSubjectFactory<CSubject<Model>>::TypedSubjectFactory;

  bool has_detector() const override { return this->options().subject->check != nullptr; }
};

std::unique_ptr<SubjectFactory> load_c_subject(Settings& settings) {
  switch (c_subject_named_in(settings).model) {
    case CUTPOINT_MAP:
      return std::make_unique<CSubjectFactory<MapModel>>(settings);
    case CUTPOINT_MIXED_MAP:
      return std::make_unique<CSubjectFactory<MixedMapModel>>(settings);
    case CUTPOINT_LOG:
      return std::make_unique<CSubjectFactory<LogModel>>(settings);
    case CUTPOINT_RING_LOG:
      return std::make_unique<CSubjectFactory<RingLogModel>>(settings);
    case CUTPOINT_KEY_SET:
      return std::make_unique<CSubjectFactory<KeySetModel>>(settings);
    case CUTPOINT_FILE_SYSTEM:
      break;
  }
  return std::make_unique<CSubjectFactory<FileSystemModel>>(settings);
}

}  // namespace

extern "C" void cutpoint_register(const cutpoint_subject* subject) {
  if (subject->name == nullptr) {
    std::fputs("cutpoint: a cutpoint_subject needs a `name`\n", stderr);
    std::_Exit(2);
  }
  remember_c_subject(*subject);
  register_subject(subject->name, load_c_subject);
}

}  // namespace cutpoint::c_api
