#include "cutpoint/process/memory_map.hpp"

#include <link.h>

#include <algorithm>
#include <array>
#include <string_view>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define CUTPOINT_SECTION(name) [[gnu::weak]] extern char __start_##name[], __stop_##name[];
// NOLINTEND(bugprone-macro-parentheses)

// Each of these is null in a program that lacks it.
extern "C" {
[[gnu::weak]] void cutpoint_mark_engine_begin(cutpoint::LinkMarks* marks);
[[gnu::weak]] void cutpoint_mark_engine_end(cutpoint::LinkMarks* marks);
[[gnu::weak]] extern char cutpoint_subject_variable;
[[gnu::weak]] extern char __data_start[], __bss_start[];
[[gnu::weak]] void __sanitizer_set_report_path(const char* path);
CUTPOINT_SECTION(__sancov_cntrs)
CUTPOINT_SECTION(__sancov_guards)
CUTPOINT_SECTION(__sancov_pcs)
CUTPOINT_SECTION(__llvm_prf_cnts)
CUTPOINT_SECTION(__llvm_prf_data)
CUTPOINT_SECTION(__llvm_prf_vnds)
}

namespace cutpoint {
namespace {

std::uint8_t engine_variable = 0;

std::uint8_t* as_place(const void* pointer) {
  return static_cast<std::uint8_t*>(const_cast<void*>(pointer));
}

std::uint8_t* as_place(ElfW(Addr) address) {
  return reinterpret_cast<std::uint8_t*>(address);  // NOLINT(performance-no-int-to-ptr)
}

bool covers(const Regions& regions, const void* place) {
  return std::any_of(regions.begin(), regions.end(), [&](Region region) {
    return as_place(place) >= region.data() && as_place(place) < region.data() + region.size();
  });
}

void leave_out(Regions& regions, const void* first, const void* last) {
  Regions kept;
  for (const Region region : regions) {
    std::uint8_t* const end = region.data() + region.size();
    std::uint8_t* const from = std::clamp(as_place(first), region.data(), end);
    std::uint8_t* const to = std::clamp(as_place(last), from, end);
    for (const Region part : {Region(region.data(), from), Region(to, end)}) {
      if (!part.empty()) {
        kept.push_back(part);
      }
    }
  }
  regions = std::move(kept);
}

/// The libraries whose state belongs to the process or to Cutpoint.
bool is_runtime(std::string_view path) {
  constexpr std::array kNames{
      "ld-",      "ld64.",    "linux-",      "libc.",       "libm.",      "libdl.",  "libpthread.",
      "librt.",   "libgcc_s", "libstdc++",   "libc++",      "libunwind",  "libasan", "libubsan",
      "liblsan",  "libtsan",  "libfmt.",     "libclang_rt", "libdw.",     "libelf.", "libseccomp.",
      "libedit.", "libgtest", "libjemalloc", "libtcmalloc", "libmimalloc"};
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return std::any_of(kNames.begin(), kNames.end(),
                     [&](const char* start) { return name.starts_with(start); });
}

/// The table of lazily bound functions, which would otherwise be bound again after every start.
void leave_out_bindings(Regions& regions, ElfW(Addr) base, const ElfW(Dyn) * entry) {
  constexpr std::size_t kReservedSlots = 3;
  ElfW(Addr) table = 0;
  std::size_t slots = 0;
  for (; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_PLTGOT) {
      table = entry->d_un.d_ptr < base ? base + entry->d_un.d_ptr : entry->d_un.d_ptr;
    } else if (entry->d_tag == DT_PLTRELSZ) {
      slots = kReservedSlots + entry->d_un.d_val / sizeof(ElfW(Rela));
    }
  }
  leave_out(regions, as_place(table), as_place(table + slots * sizeof(void*)));
}

/// A program or a shared library, as it is loaded.
struct LoadedModule {
  Regions writable;
  Regions code;
  Region thread_locals;
  std::size_t initialized_thread_bytes = 0;
};

LoadedModule read_module(const dl_phdr_info& info) {
  const std::span headers(info.dlpi_phdr, info.dlpi_phnum);
  LoadedModule module;
  for (const ElfW(Phdr) & header : headers) {
    const Region region(as_place(info.dlpi_addr + header.p_vaddr), header.p_memsz);
    if (header.p_type == PT_LOAD) {
      ((header.p_flags & PF_W) != 0 ? module.writable : module.code).push_back(region);
    } else if (header.p_type == PT_TLS && info.dlpi_tls_data != nullptr) {
      module.thread_locals = {as_place(info.dlpi_tls_data), header.p_memsz};
      module.initialized_thread_bytes = header.p_filesz;
      module.writable.push_back(module.thread_locals);
    }
  }
  for (const ElfW(Phdr) & header : headers) {
    const std::uint8_t* start = as_place(info.dlpi_addr + header.p_vaddr);
    if (header.p_type == PT_GNU_RELRO) {
      leave_out(module.writable, start, start + header.p_memsz);
    } else if (header.p_type == PT_DYNAMIC) {
      leave_out_bindings(module.writable, info.dlpi_addr,
                         reinterpret_cast<const ElfW(Dyn)*>(start));
    }
  }
  return module;
}

/// The program comes first.
std::vector<LoadedModule> read_modules() {
  std::vector<LoadedModule> modules;
  dl_iterate_phdr(
      [](dl_phdr_info* info, std::size_t /*size*/, void* out) {
        auto& found = *static_cast<std::vector<LoadedModule>*>(out);
        if (found.empty() || !is_runtime(info->dlpi_name)) {
          found.push_back(read_module(*info));
        }
        return 0;
      },
      &modules);
  return modules;
}

}  // namespace

std::size_t size_of(const Regions& regions) {
  std::size_t size = 0;
  for (const Region region : regions) {
    size += region.size();
  }
  return size;
}

bool has_link_marks() { return cutpoint_mark_engine_end != nullptr; }

std::optional<Regions> find_static_data() {
  const std::vector<LoadedModule> modules = read_modules();
  const LoadedModule& program = modules.front();
  // CMake links Cutpoint ahead of the subjects. With pkg-config it follows them, and has two marks.
  LinkMarks begin{__data_start, __bss_start, program.thread_locals.data(),
                  program.thread_locals.data() + program.initialized_thread_bytes};
  if (cutpoint_mark_engine_begin != nullptr) {
    if (covers(program.code, reinterpret_cast<const void*>(__sanitizer_set_report_path))) {
      return std::nullopt;  // a sanitizer's runtime lies ahead of the subjects, with no mark
                            // between
    }
    cutpoint_mark_engine_begin(&begin);
  }
  LinkMarks end{};
  cutpoint_mark_engine_end(&end);

  Regions regions = program.writable;
  leave_out(regions, begin.data, end.data);
  leave_out(regions, begin.bss, end.bss);
  leave_out(regions, begin.thread_data, end.thread_data);
  leave_out(regions, begin.thread_bss, end.thread_bss);
  leave_out(regions, __start___sancov_cntrs, __stop___sancov_cntrs);
  leave_out(regions, __start___sancov_guards, __stop___sancov_guards);
  leave_out(regions, __start___sancov_pcs, __stop___sancov_pcs);
  leave_out(regions, __start___llvm_prf_cnts, __stop___llvm_prf_cnts);
  leave_out(regions, __start___llvm_prf_data, __stop___llvm_prf_data);
  leave_out(regions, __start___llvm_prf_vnds, __stop___llvm_prf_vnds);
  if (covers(regions, &engine_variable) ||
      (&cutpoint_subject_variable != nullptr && !covers(regions, &cutpoint_subject_variable))) {
    return std::nullopt;
  }
  for (const LoadedModule& library : std::span(modules).subspan(1)) {
    regions.insert(regions.end(), library.writable.begin(), library.writable.end());
  }
  return regions;
}

}  // namespace cutpoint
