/* clang's headers ask these questions, and its list of predefined macros does not show them. */
#ifdef __clang__
#define __has_feature(name) 0
#define __has_extension(name) 0
#define __has_warning(name) 0
#define __has_declspec_attribute(name) 0
#define __has_constexpr_builtin(name) 0
#define __building_module(name) 0
#define __is_identifier(name) 1
#define __is_target_arch(name) 0
#define __is_target_vendor(name) 0
#define __is_target_os(name) 0
#define __is_target_environment(name) 0
#define __is_target_variant_os(name) 0
#define __is_target_variant_environment(name) 0
#endif
