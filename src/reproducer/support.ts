/** The few definitions that a reproducer adds. It includes no header, so that no name of the user's can clash. */
import type { Printer } from './printer';

const DEFINITIONS = {
  fail: `static void fail(const char *what)
{
    __builtin_printf("FAILED: %s\\n", what);
    __builtin_exit(1);
}`,
  stop: `static void stop(const char *why)
{
    __builtin_printf("The run ends without a failure, at %s\\n", why);
    __builtin_exit(0);
}`,
  assert: '#define assert(...) ((__VA_ARGS__) ? (void)0 : fail(#__VA_ARGS__))',
  assume: '#define assume(...) ((__VA_ARGS__) ? (void)0 : stop(#__VA_ARGS__))',
  device: '/* It takes the writes to registers. */\nstatic long long device[1 << 16];',
  within: `static long within(long index, long length)
{
    if (index < 0 || index >= length)
        fail("an index is outside its array");
    return index;
}`,
  touched: `/* Reads the bytes, for the sanitizer to see. */
static void *touched(const void *at, __int128 size)
{
    for (const volatile char *byte = at; size-- > 0; byte++)
        *byte;
    return (void *)at;
}`,
  terminated: `static void *terminated(const void *text, unsigned long room)
{
    for (const volatile char *at = text; room-- > 0; at++)
        if (*at == 0)
            return (void *)text;
    fail("a string does not end within its array");
}`,
  unknown_function: `/* Stands for any function whose body is not known. A call of it goes to the stub for that call. */
static void unknown_function(void) {}`,
  CALLEE: `#define CALLEE(pointer, stub) \\
    ({ __auto_type to_ = (pointer); to_ && (void *)to_ != unknown_function ? to_ : (__typeof__(to_))stub; })`,
  track: `/* Every object, with a copy of it for each label that the failing clause names. */
static struct tracked { char *start, *copies[8]; unsigned long size; struct tracked *next; } *tracked_objects;

static void *track(const void *start, unsigned long size)
{
    struct tracked *object = __builtin_calloc(1, sizeof *object);
    *object = (struct tracked){ (char *)start, { 0 }, size, tracked_objects };
    tracked_objects = object;
    return (void *)start;
}`,
  remember: `static void remember(int label)
{
    for (struct tracked *each = tracked_objects; each; each = each->next) {
        if (!each->copies[label])
            each->copies[label] = __builtin_malloc(each->size);
        __builtin_memcpy(each->copies[label], each->start, each->size);
    }
}`,
  AT: `static void *recall(int label, const void *address)
{
    char *at = (char *)address;
    for (struct tracked *each = tracked_objects; each; each = each->next)
        if (each->copies[label] && each->start <= at && at < each->start + each->size)
            return each->copies[label] + (at - each->start);
    return at;
}
#define AT(label, ...) (*(__typeof__(__VA_ARGS__) *)recall(label, &(__VA_ARGS__)))`,
  is_valid: `static int is_valid(const void *start, const void *end)
{
    int touches = 0;
    if ((char *)end <= (char *)start)
        return 1;
    for (struct tracked *each = tracked_objects; each; each = each->next) {
        if (each->start <= (char *)start && (char *)end <= each->start + each->size)
            return 1;
        touches |= each->start <= (char *)end && (char *)start <= each->start + each->size;
    }
    return start && !touches;
}`,
  are_apart: `static int are_apart(const void *a, const void *a_end, const void *b, const void *b_end)
{
    return a_end <= a || b_end <= b || a_end <= b || b_end <= a;
}`,
} as const;

type Definition = keyof typeof DEFINITIONS;

const USES: Partial<Record<Definition, Definition>> = {
  assert: 'fail',
  within: 'fail',
  terminated: 'fail',
  assume: 'stop',
  CALLEE: 'unknown_function',
  remember: 'track',
  AT: 'track',
  is_valid: 'track',
};

/** Gives back the name. */
export function need(printer: Printer, name: Definition): string {
  if (printer.declared.has(name)) return name;
  const used = USES[name];
  if (used) need(printer, used);
  printer.declared.add(name);
  printer.sections.support.push(DEFINITIONS[name]);
  return name;
}
