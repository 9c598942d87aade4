/** Makes a 64-bit compiler's predefined macros describe ILP32, without `-m32` and the 32-bit headers that it needs. */

function ilp32Macros(): Record<string, string> {
  const macros: Record<string, string> = {
    __ILP32__: '1',
    _ILP32: '1',
    __SIZEOF_LONG__: '4',
    __SIZEOF_POINTER__: '4',
    __SIZEOF_SIZE_T__: '4',
    __SIZEOF_PTRDIFF_T__: '4',
    __LONG_MAX__: '0x7fffffffL',
    __LONG_WIDTH__: '32',
    __SIZE_TYPE__: 'unsigned int',
    __SIZE_MAX__: '0xffffffffU',
    __SIZE_WIDTH__: '32',
    __PTRDIFF_TYPE__: 'int',
    __PTRDIFF_MAX__: '0x7fffffff',
    __PTRDIFF_WIDTH__: '32',
    __INTPTR_TYPE__: 'int',
    __INTPTR_MAX__: '0x7fffffff',
    __INTPTR_WIDTH__: '32',
    __UINTPTR_TYPE__: 'unsigned int',
    __UINTPTR_MAX__: '0xffffffffU',
  };
  for (const name of ['INT64', 'INT_LEAST64', 'INT_FAST64', 'INTMAX']) {
    macros[`__${name}_TYPE__`] = 'long long';
    macros[`__${name}_MAX__`] = '0x7fffffffffffffffLL';
    macros[`__U${name}_TYPE__`] = 'unsigned long long';
    macros[`__U${name}_MAX__`] = '0xffffffffffffffffULL';
  }
  return process.arch === 'x64' ? { ...macros, __i386__: '1' } : macros;
}

const ONLY_IN_LP64 = ['__LP64__', '_LP64', '__x86_64__', '__x86_64', '__amd64__', '__amd64', '__SIZEOF_INT128__'];

export function dataModelFlags(dataModel: 'LP64' | 'ILP32'): string[] {
  if (dataModel === 'LP64') return [];
  return [
    ...ONLY_IN_LP64.map((name) => `-U${name}`),
    ...Object.entries(ilp32Macros()).flatMap(([name, value]) => [`-U${name}`, `-D${name}=${value}`]),
  ];
}
