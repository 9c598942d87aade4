/** The attributes of GCC and Clang that are known. Any other is refused. */
import { wordSet } from '../syntax';

/** They give warnings, steer the optimiser, the linker or the calling convention, or promise what must be true anyway. */
export const HARMLESS_ATTRIBUTES = wordSet(`
  unused maybe_unused deprecated unavailable nodiscard warn_unused_result warn_unused warning error fallthrough format
  format_arg sentinel nonstring designated_init warn_if_not_aligned flag_enum enum_extensibility annotate btf_decl_tag
  btf_type_tag availability diagnose_if suppress tainted_args fd_arg fd_arg_read fd_arg_write null_terminated_string_arg
  noderef nocast force bitwise context capability guarded_by pt_guarded_by requires_capability acquire_capability
  release_capability no_thread_safety_analysis analyzer_noreturn ownership_returns ownership_takes ownership_holds
  argument_with_type_tag pointer_with_type_tag type_tag_for_datatype

  access nonnull nonnull_if_nonzero returns_nonnull malloc alloc_size alloc_align assume_aligned assume counted_by
  sized_by strict_flex_array noescape leaf nothrow unsequenced reproducible noalias restrict

  always_inline noinline gnu_inline artificial flatten noclone noipa no_icf no_reorder hot cold likely unlikely optnone
  minsize musttail disable_tail_calls not_tail_called nomerge noduplicate nodebug no_builtin simd target target_clones
  min_vector_width code_align uninitialized preserve_access_index randomize_layout_off no_randomize_layout gcc_struct

  no_instrument_function no_profile_instrument_function no_sanitize no_sanitize_address no_address_safety_analysis
  no_sanitize_thread no_sanitize_memory no_sanitize_undefined no_sanitize_coverage disable_sanitizer_instrumentation
  no_split_stack no_stack_limit no_stack_protector stack_protect zero_call_used_regs patchable_function_entry nocf_check
  cf_check indirect_branch function_return speculative_load_hardening

  visibility externally_visible dllimport dllexport symver noplt nocommon common tls_model thread internal_linkage
  destructor cdecl stdcall fastcall regparm ms_abi sysv_abi pcs long_call short_call near far force_align_arg_pointer
  preserve_most preserve_all no_caller_saved_registers interrupt isr signal no_gccisr OS_main OS_task
  cmse_nonsecure_entry cmse_nonsecure_call`);

/** The linker or the start-up code decides what an object with one of these holds, and who else can reach it. */
export const PLACING_ATTRIBUTES = wordSet('section used retain noinit persistent zero_init');

/** Each has its meaning where it is used. */
export const MODELLED_ATTRIBUTES = wordSet(
  'aligned packed mode may_alias progmem noreturn _Noreturn pure const weak constructor cleanup optimize',
);
