{- The types and helpers that `ddlang-course` knows without a declaration. Their names are those of Algoritmos y
   Estructuras de Datos II. To use others, put a file named course.spec in a folder and pass that with --lib. -}

spec List of T where
constructors
  fun empty() ret l: List of T
  fun empty_list() ret l: List of T
  proc addl(in e: T, in/out l: List of T)
destroy
  proc destroy(in/out l: List of T)
operations
  fun is_empty(l: List of T) ret b: bool
  fun length(l: List of T) ret n: nat
  fun head(l: List of T) ret e: T
  fun index(l: List of T, n: nat) ret e: T
  proc addr(in/out l: List of T, in e: T)
  proc tail(in/out l: List of T)
  proc take(in/out l: List of T, in n: nat)
  proc drop(in/out l: List of T, in n: nat)
  proc concat(in/out l: List of T, in more: List of T)
  fun copy(l: List of T) ret c: List of T
  fun copy_list(l: List of T) ret c: List of T
end spec

spec Stack of T where
constructors
  fun empty_stack() ret s: Stack of T
  proc push(in e: T, in/out s: Stack of T)
destroy
  proc destroy(in/out s: Stack of T)
operations
  fun is_empty_stack(s: Stack of T) ret b: bool
  fun top(s: Stack of T) ret e: T
  proc pop(in/out s: Stack of T)
  fun copy(s: Stack of T) ret c: Stack of T
end spec

spec Queue of T where
constructors
  fun empty_queue() ret q: Queue of T
  proc enqueue(in/out q: Queue of T, in e: T)
destroy
  proc destroy(in/out q: Queue of T)
operations
  fun is_empty_queue(q: Queue of T) ret b: bool
  fun first(q: Queue of T) ret e: T
  proc dequeue(in/out q: Queue of T)
  fun copy(q: Queue of T) ret c: Queue of T
end spec

type Direction = enumerate Left Right end enumerate
type Path = List of Direction

spec Tree of T where
constructors
  fun empty_tree() ret t: Tree of T
  fun node(tl: Tree of T, e: T, tr: Tree of T) ret t: Tree of T
destroy
  proc destroy(in/out t: Tree of T)
operations
  fun is_empty_tree(t: Tree of T) ret b: bool
  fun height(t: Tree of T) ret n: nat
  fun root(t: Tree of T) ret e: T
  fun left(t: Tree of T) ret tl: Tree of T
  fun right(t: Tree of T) ret tr: Tree of T
  fun is_path(t: Tree of T, p: Path) ret b: bool
  fun elem_at(t: Tree of T, p: Path) ret e: T
  fun subtree_at(t: Tree of T, p: Path) ret sub: Tree of T
  fun copy(t: Tree of T) ret c: Tree of T
end spec

spec Counter where
constructors
  fun init() ret c: Counter
  proc incr(in/out c: Counter)
destroy
  proc destroy(in/out c: Counter)
operations
  fun is_init(c: Counter) ret b: bool
  proc decr(in/out c: Counter)
  fun copy(c: Counter) ret d: Counter
end spec

spec Set of T where
constructors
  fun empty_set() ret s: Set of T
  proc add(in/out s: Set of T, in e: T)
destroy
  proc destroy(in/out s: Set of T)
operations
  fun is_empty_set(s: Set of T) ret b: bool
  fun member(e: T, s: Set of T) ret b: bool
  fun get(s: Set of T) ret e: T
  proc elim(in/out s: Set of T, in e: T)
  fun copy(s: Set of T) ret c: Set of T
  fun copy_set(s: Set of T) ret c: Set of T
  fun set_copy(s: Set of T) ret c: Set of T
  proc set_destroy(in/out s: Set of T)
end spec

proc swap(in/out a: array[n..m] of T, in i, j: nat)
fun min(x, y: T) ret m: T
fun max(x, y: T) ret m: T
fun abs(x: int) ret a: int
fun abs(x: real) ret a: real
