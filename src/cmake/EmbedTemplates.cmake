# cmake -DFOLDER=<templates> -DOUT=<file> -P EmbedTemplates.cmake
#
# Writes the files that `cutpoint init` gives into a source file, so that it needs no installation.
file(GLOB_RECURSE paths RELATIVE ${FOLDER} ${FOLDER}/*)
set(rows "")
foreach(path IN LISTS paths)
  file(READ ${FOLDER}/${path} text)
  string(APPEND rows "{\"${path}\", R\"template(${text})template\"},\n")
endforeach()
file(WRITE ${OUT} "#include \"cli/project_templates.hpp\"
std::span<const cutpoint::cli::ProjectTemplate> cutpoint::cli::project_templates() {
  static constexpr ProjectTemplate kFiles[] = {\n${rows}};
  return kFiles;
}
")
