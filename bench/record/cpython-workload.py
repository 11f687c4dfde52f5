"""Takes CPython's core through its type slots, protocols and built-in modules. It writes only in its working folder."""
import abc, ast, atexit, codecs, collections, contextlib, contextvars, copy, dataclasses, enum, functools, gc, io
import itertools, marshal, operator, os, pickle, re, signal, struct, sys, threading, time, tokenize, types, typing
import warnings, weakref

ARITHMETIC = "add sub mul matmul truediv floordiv mod pow lshift rshift and or xor".split()
COMPARISONS = "lt le eq ne gt ge".split()
BINARY = [getattr(operator, f"__{name}__") for name in ARITHMETIC + COMPARISONS + ["i" + name for name in ARITHMETIC]]
BINARY += [divmod, operator.getitem, operator.delitem, operator.contains, operator.concat, operator.iconcat, isinstance]
BINARY += [lambda a, b: operator.setitem(a, b, b), lambda a, b: pow(a, b, 5), lambda a, b: sorted([a, b, a])]
UNARY = [repr, str, ascii, hash, len, bool, abs, int, float, complex, bytes, bytearray, memoryview, dir, vars, round]
UNARY += [iter, next, aiter, anext, reversed, list, tuple, set, dict, sum, min, sorted, format, hex, sys.getsizeof]
UNARY += [operator.neg, operator.pos, operator.invert, operator.index, operator.length_hint, os.fspath]
UNARY += [copy.copy, copy.deepcopy, weakref.ref, weakref.proxy, gc.get_referents, marshal.dumps]
UNARY += [lambda x: x(), lambda x: x(1, key=2), lambda x: x.missing, lambda x: setattr(x, "extra", 1)]
UNARY += [lambda x: delattr(x, "extra"), lambda x: list(reversed(x)), lambda x: x[1:], lambda x: f"{x:>8}{x!r}"]
UNARY += [lambda x: pickle.loads(pickle.dumps(x)), lambda x: pickle.loads(pickle.dumps(x, 0))]

# Each built-in type that can be subclassed, with arguments that make one.
BASES = {
    object: (), int: (3,), float: (2.5,), complex: (1, 2), str: ("a%sb",), bytes: (b"a%sb",), bytearray: (b"abc",),
    list: ([3, 1, 2],), tuple: ((1, 2),), dict: ({1: 2},), set: ({1, 2},), frozenset: ({1, 3},), type: ("T", (), {}),
    property: (len, max, id), classmethod: (len,), staticmethod: (len,), super: (int, 1), types.ModuleType: ("m",),
    enumerate: ("ab",), reversed: ("ab",), zip: ("ab", "cd"), map: (len, "ab"), filter: (None, "ab"),
    Exception: ("e",), KeyError: ("k",), OSError: (2, "e", "f"), StopIteration: (1,), SystemExit: (1,),
    SyntaxError: ("e", ("f", 1, 1, "t")), ImportError: ("e",), AttributeError: ("e",), NameError: ("e",),
    MemoryError: (), UnicodeEncodeError: ("ascii", "é", 0, 1, "e"), UnicodeDecodeError: ("ascii", b"e", 0, 1, "e"),
    UnicodeTranslateError: ("é", 0, 1, "e"), ExceptionGroup: ("g", [ValueError()]), weakref.ref: (len,),
    collections.OrderedDict: ({1: 2},), collections.defaultdict: (list,), collections.deque: ([1, 2],),
    types.SimpleNamespace: (), types.GenericAlias: (list, int), itertools.chain: ("ab", "c"), ast.AST: (),
    itertools.repeat: (1, 2), io.BytesIO: (b"a\nb",), io.StringIO: ("a\nb",), io.RawIOBase: (),
    functools.partial: (len, "a"),
}

# What an overriding special method returns.
SPECIAL = {f"__{side}{name}__": 1 for name in ARITHMETIC + ["divmod"] for side in ("", "r", "i")}
SPECIAL |= {f"__{name}__": True for name in COMPARISONS + ["bool", "contains"]}
SPECIAL |= {f"__{name}__": 1 for name in "neg pos abs invert int index hash len round call getattr get".split()}
SPECIAL |= {f"__{name}__": None for name in "init del setitem delitem setattr delattr set delete".split()}
SPECIAL |= {f"__{name}__": "text" for name in "repr str format fspath getitem".split()}
SPECIAL |= {f"__{name}__": iter(()) for name in "iter reversed await".split()}
SPECIAL |= {"__float__": 1.0, "__complex__": 1j, "__bytes__": b"", "__next__": 1, "__aiter__": 1, "__anext__": 1}


def attempt(function, *args):
    """A failure is a path worth recording too."""
    try:
        return function(*args)
    except Exception as error:
        return error


def exercise(make):
    """Each operation gets a new value, as some change it or use it up."""
    for function in UNARY:
        attempt(function, make())
    for function in BINARY:
        attempt(function, make(), make())
        for other in (1, 2.0, "a", [1], {1}, {1: 2}):
            attempt(function, make(), other)
            attempt(function, copy.copy(other), make())
    holder = type("Holder", (), {"member": make()})()
    attempt(getattr, holder, "member")
    attempt(getattr, type(holder), "member")
    attempt(setattr, holder, "member", 1)
    attempt(delattr, holder, "member")
    cycle = [make()]
    cycle.append(cycle)
    attempt(setattr, cycle[0], "cycle", cycle)
    del cycle
    gc.collect(0)


def call_methods(make):
    for name in dir(type(make())):
        for args in ((), (1,), ("a",), (b"a",), ([1],), (0, 1), ("a", "b"), (make(),)):
            attempt(lambda: getattr(make(), name)(*args))
            attempt(lambda: getattr(type(make()), name)(make(), *args))


def returning(result):
    return lambda *args, **keywords: result


def delegating(base, name):
    return lambda self, *args: getattr(base, name)(self, *args)


def subclasses():
    for base, args in BASES.items():
        overrides = {name: returning(result) for name, result in SPECIAL.items()}
        names = [*SPECIAL, "__getattribute__"]
        delegates = {name: delegating(base, name) for name in names if hasattr(base, name)}
        delegates["__new__"] = lambda cls, *args, base=base: base.__new__(cls, *args)
        inheriting = type("Inheriting", (base,), {})
        overriding = type("Overriding", (base,), overrides)
        family = [base, inheriting, overriding, type("Delegating", (base,), delegates)]
        family += [type("Grandchild", (overriding,), {}), type("Mixed", (type("Mixin", (), {}), inheriting), {})]
        for slots in ((), ("extra", "cycle")):
            with contextlib.suppress(TypeError):
                family.append(type("Slotted", (base,), {"__slots__": slots}))
        for cls in family:
            if not isinstance(attempt(cls, *args), (TypeError, AttributeError)):
                exercise(lambda: cls(*args))
        for cls in (base, inheriting):
            call_methods(lambda: cls(*args))

        child = type("Child", (inheriting,), {})
        for name, method in overrides.items():
            setattr(inheriting, name, method)
        exercise(lambda: child(*args))
        for name in overrides:
            delattr(inheriting, name)
        exercise(lambda: child(*args))
        attempt(setattr, child(*args), "__class__", inheriting)
        attempt(setattr, child, "__bases__", (overriding,))


def generator():
    try:
        yield 1
        yield from [2, 3]
    finally:
        pass


@types.coroutine
def pause():
    yield


async def coroutine():
    await pause()
    return 1


async def asynchronous_generator():
    yield await coroutine()
    yield 2


def other_values():
    point = collections.namedtuple("Point", "x y")
    ordered = collections.OrderedDict(a=1)
    sources = """None; ...; NotImplemented; True; range(3); slice(1, 2); memoryview(bytearray(b'abcd'));
        len; [].append; list.append; int.__add__; (1).__add__; dict.__dict__['fromkeys']; type.__dict__['__name__'];
        complex.real; lambda x=1: x; types.MethodType(max, 1); attempt.__code__; types.CellType(1); sys._getframe();
        int | str; list[int]; dict[str, typing.TypeVar('T')]; types.MappingProxyType({1: 2}); point(1, 2); point.x;
        {1: 2}.keys(); {1: 2}.values(); {1: 2}.items(); ordered.keys(); ordered.values(); ordered.items();
        generator(); coroutine(); coroutine().__await__(); asynchronous_generator(); anext(asynchronous_generator());
        asynchronous_generator().aclose(); anext(asynchronous_generator(), 1); iter(int, 0); os.stat('.');
        weakref.proxy(ordered); weakref.proxy(attempt); contextvars.ContextVar('v'); contextvars.copy_context();
        pickle.PickleBuffer(b'a'); re.compile('a'); re.match('a', 'a'); attempt.__code__.co_lines();
        attempt.__code__.co_positions(); os.scandir('.'); next(os.scandir('.')); attempt(next, iter('')).__traceback__"""
    for source in sources.split(";"):
        make = eval(f"lambda: ({source})", globals() | locals())
        exercise(make)
        if "_getframe" not in source:
            call_methods(make)
    for items in ("ab", "é", b"ab", bytearray(2), [1], (1,), {1}, {1: 2}, {1: 2}.items(), {1: 2}.values(), ordered,
                  range(2), range(10**30, 10**30 + 2), collections.deque("ab"), memoryview(b"ab")):
        for start in (iter, reversed):
            exercise(lambda: attempt(start, items))
            call_methods(lambda: attempt(start, items))


def classes():
    class Meta(abc.ABCMeta):
        @classmethod
        def __prepare__(cls, name, bases, **keywords): return collections.OrderedDict()
        def __new__(cls, *args, **keywords): return super().__new__(cls, *args, **keywords)
        def __call__(cls, *args): return super().__call__(*args)
        def __instancecheck__(cls, value): return super().__instancecheck__(value)
        def __getitem__(cls, key): return cls
        def __iter__(cls): return iter(cls.__mro__)
        def mro(cls): return super().mro()

    class Field:
        def __set_name__(self, owner, name): self.name = "_" + name
        def __get__(self, instance, owner): return getattr(instance, self.name, None)
        def __set__(self, instance, value): setattr(instance, self.name, value)
        def __delete__(self, instance): delattr(instance, self.name)

    class Base(metaclass=Meta):
        __match_args__ = ("field",)
        field = Field()
        def __init_subclass__(cls, **keywords): super().__init_subclass__()
        def __enter__(self): return self
        def __exit__(self, *error): return True
        @property
        def size(self): return 1
        @classmethod
        def make(cls): return cls()

    class Derived(Base[int], option=1):
        @property
        def size(self): return super().size + 1
        @classmethod
        def make(cls): return super().make()

    # Often enough that the interpreter specialises the instructions.
    for index in range(200):
        with Derived.make() as value:
            value.field = [index, {"size": value.size}]
            match value:
                case Base([int(first), {"size": size, **rest}]):
                    isinstance(first, Base), len(rest), str(size), tuple(rest), "a".upper(), "a b".split(" ")
                    sorted([first, size], key=abs), divmod(first, 2), rest.get(1), [1].count(1), float(size)
            del value.field
            raise ValueError
    record = dataclasses.make_dataclass("Record", ["a", "b"], order=True, frozen=True, slots=True)
    flag = enum.IntFlag("Flag", "A B")
    exercise(lambda: record(1, 2))
    exercise(lambda: flag.A)
    exercise(lambda: Derived)
    for items in ([2, 1], [2.0, 1.0], ["b", "a"], ["ā", "é"], [(2, 1), (1, 2)], [b"b", b"a"], [10**30, 1], [1, 0.5]):
        sorted(items * 50), sorted([(item, item) for item in items * 50], reverse=True)
    try:
        raise ExceptionGroup("group", [ValueError(1), KeyError(2)])
    except* ValueError:
        pass
    except* KeyError as group:
        group.split(lambda error: True)


def coroutines():
    @contextlib.asynccontextmanager
    async def manager():
        yield await coroutine()

    class Countdown:
        def __aiter__(self): return self
        async def __anext__(self): raise StopAsyncIteration
        def __await__(self): return generator()

    async def main():
        async with manager():
            await Countdown()
            return [x async for x in asynchronous_generator()] + [x async for x in Countdown()]

    def outer():
        yield from generator()

    for start in (main, outer):
        for steps in range(9):
            for finish in (lambda task: task.close(), lambda task: task.throw(KeyError()), id):
                task = start()
                for _ in range(steps):
                    attempt(task.send, None)
                attempt(finish, task)
    variable = contextvars.ContextVar("variable")
    variable.reset(variable.set(1))
    variable.set(2)
    context = contextvars.copy_context()
    context.run(variable.get), list(context.items()), list(context.keys()), list(context.values())


def iterators():
    i = itertools
    makers = [i.accumulate, i.cycle, i.groupby, i.pairwise, i.permutations, i.product, enumerate, lambda x: i.count(1.5)]
    makers += [lambda x, f=f: f(x, 2) for f in (i.combinations, i.combinations_with_replacement, i.islice, i.repeat)]
    makers += [lambda x, f=f: f(bool, x) for f in (i.dropwhile, i.takewhile, i.filterfalse, filter, map)]
    makers += [lambda x, f=f: f(x, [1, 0, 1]) for f in (i.chain, i.compress, i.zip_longest, zip)]
    makers += [lambda x: i.tee(x)[1], lambda x: i.starmap(max, zip(x, "abc")), lambda x: next(i.groupby(x))[1]]
    consumers = [list, tuple, set, any, all, sum, max, bytes, bytearray, collections.deque, collections.Counter]
    consumers += [dict.fromkeys, copy.copy, repr, gc.get_referents, lambda x: [y for y in x], lambda x: 2 in x]
    for make in makers:
        for source in (lambda: [1, 2, 3], lambda: "abc", lambda: range(3), lambda: {1: 2}, generator):
            for consume in consumers:
                made = make(source())
                attempt(consume, i.islice(made, 9) if isinstance(made, (i.cycle, i.count)) else made)
    chained = collections.ChainMap({1: 2}, collections.UserDict(a=1))
    dict(chained), {**chained}, list(collections.UserList("ab")), collections.Counter("aab").most_common()


def files():
    class Raw(io.RawIOBase):
        def readable(self): return True
        def writable(self): return True
        def readinto(self, buffer): return 0
        def write(self, data): return len(data)

    for encoding in ("ascii", "latin-1", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32",
                     "utf-32-le", "utf-32-be", "utf-7", "cp1252", "unicode_escape", "raw_unicode_escape"):
        for errors in ("strict", "ignore", "replace", "backslashreplace", "xmlcharrefreplace", "namereplace",
                       "surrogateescape", "surrogatepass", "custom"):
            attempt(codecs.encode, "aé€😀\udc80", encoding, errors)
            attempt(codecs.decode, b"a\xff\x81\\N{DIGIT ONE}\\x", encoding, errors)
        with open("text", "w+", encoding=encoding, errors="replace") as file:
            print("one", "twö", 3, sep="\r\n", file=file, flush=True)
            file.seek(0), file.readline(), file.seek(file.tell()), list(file), file.truncate(8)
    for make in (lambda: open("text", "r+b", 0), lambda: open("text", "rb"), lambda: open("text", "ab"),
                 lambda: open("text", "r+b"), lambda: open("text", "r+", errors="replace"),
                 lambda: io.BufferedRWPair(Raw(), Raw()), lambda: io.TextIOWrapper(io.BufferedReader(Raw())),
                 lambda: io.IncrementalNewlineDecoder(None, True), lambda: io.BytesIO(b"ab").getbuffer()):
        exercise(make)
        for name in dir(make()):
            for args in ((), (0,), ("a",), (bytearray(2),), (["a"],)) if name not in ("__init__", "__class__") else ():
                attempt(lambda: getattr(make(), name)(*args))
    os.makedirs("folder/inner"), os.symlink("inner", "folder/link"), os.rename("text", "folder/text")
    list(os.walk("folder")), os.listdir(b"folder"), os.utime("folder/text"), os.statvfs("."), os.times(), os.uname()
    os.urandom(4), os.getcwd(), os.readlink("folder/link"), os.sysconf("SC_PAGESIZE"), os.sched_getaffinity(0)
    os.register_at_fork(before=int, after_in_child=int, after_in_parent=int)
    reader, writer = os.pipe()
    child = os.fork()
    if child == 0:
        os.writev(writer, [b"a", bytearray(1)])
        os._exit(0)
    os.readv(reader, [bytearray(2)]), os.waitpid(child, 0)


def compiling():
    with open(__file__, encoding="utf-8") as file:
        source = file.read()
    tree = ast.parse(source)
    ast.dump(tree), ast.unparse(tree), copy.deepcopy(tree), list(tokenize._generate_tokens_from_c_tokenizer(source))
    marshal.loads(marshal.dumps(compile(tree, "tree", "exec", optimize=2)))
    exec("from __future__ import annotations\ndef f(a: list[int] | None = -1 + 2 ** 3): pass", {})
    exec(b"# coding: latin-1\nx = '\xe9\\N{DIGIT ONE}' * 2; del x", {}, collections.UserDict())
    eval("a + 1", {}, collections.defaultdict(int))
    for text in ("1 +", "f(a for a in b, c)", "x = (", "'\\N{none}'", "return", "def f(a, a): pass", "f'{a b}'",
                 "prnt(1)", "os.pth", "import missing", "1 is 1", "raise KeyError from ValueError()"):
        with contextlib.redirect_stderr(io.StringIO()):
            error = attempt(exec, text, {"os": os})
            if error:
                sys.excepthook(type(error), error, error.__traceback__)


def formatting():
    for value in (1, 10**30, 1.5, 1j, "é", b"a", True, None, [1]):
        for kind in "s r a d x c e f g n % b".split():
            attempt(operator.mod, f"%5{kind}", (value,))
            attempt(operator.mod, f"%5{kind}".encode(), (value,))
            attempt(format, value, f"_>12,{kind}")
            attempt("{0:{1}} {0!r} {0.real} {0[0]}".format, value, kind)
    "{a}".format_map(collections.defaultdict(str)), "%(a)s" % {"a": 1}, "abé".translate({97: "x", 98: None})
    re.sub("(a)", lambda match: match[1], "banana"), struct.unpack("2h", struct.pack("2h", 1, 2))


def hooks():
    def tracer(frame, event, argument):
        frame.f_locals
        return tracer

    class Finalised:
        def __del__(self): raise ValueError

    for install in (sys.settrace, sys.setprofile):
        install(tracer)
        list(generator()), attempt(int, "x"), len("")
        install(None)
    gc.callbacks.append(returning(None))
    sys.unraisablehook = id
    value = Finalised()
    value.cycle = value
    kept = weakref.ref(value, id), weakref.WeakKeyDictionary({value: 1}), weakref.finalize(value, int)
    gc.get_referrers(value), gc.get_objects()
    del value
    gc.collect()
    with warnings.catch_warnings(record=True):
        warnings.simplefilter("always")
        warnings.warn("warning")
    sys.addaudithook(returning(None))
    sys.audit("event", kept)
    atexit.register(int)


def signals_and_threads():
    signal.signal(signal.SIGALRM, returning(None))
    signal.raise_signal(signal.SIGALRM)
    signal.setitimer(signal.ITIMER_REAL, 0.01)
    time.sleep(0.05)
    local, lock = threading.local(), threading.RLock()

    def work():
        with lock:
            local.total = sum(index for index in range(100_000))

    threads = [threading.Thread(target=work) for _ in range(3)]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)


warnings.simplefilter("ignore")
codecs.register_error("custom", lambda error: ("?", error.end))
for part in (subclasses, other_values, classes, coroutines, iterators, files, compiling, formatting, hooks,
             signals_and_threads):
    part()
