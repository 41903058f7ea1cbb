/* The work of spiral.cpp, for SPIN: a K-spiral just after the central change of an insertion, any
 * subset of the pointer writes that follow it, local correction, and a comparison with the list
 * that the insertion makes. Define DATA, the number of data nodes before it.
 *
 * Nodes are numbered by their place in the longer ring. Field f < K-1 is pointer f+1, and field K-1
 * is pointer -K. The model is written to be quick: correction is one step on hidden copies, so SPIN
 * stores no state inside it. */

#define K 7
#define N (K + DATA + 1)
#define NEW (K + DATA / 2)
#define PENDING (K * (K - 1) / 2)
#define BACK (K - 1)
#define AT(node, field) ((node) * K + (field))

byte image[N * K];
byte written;

hidden byte after[N * K];
hidden byte work[N * K];
hidden byte ring[N + K];
hidden byte seen[N];
hidden byte place[PENDING];
hidden int i, f, size, turn, later, votes, candidate, other, elected;

inline constructive(number, result) {
  result = work[AT(ring[size - K + number], BACK)];
  if
  :: number > 0 -> result = work[AT(result, number - 1)]
  :: else
  fi
}

inline elect() {
  elected = -1;
  turn = 0;
  do
  :: turn < K && elected < 0 ->
     constructive(turn, candidate);
     votes = 1;
     for (f : 0 .. K - 2) {
       votes = votes + (work[AT(candidate, f)] == ring[size - 1 - f])
     }
     later = turn + 1;
     do
     :: votes < K && later < K ->
        constructive(later, other);
        votes = votes + (other == candidate);
        later++
     :: else -> break
     od;
     if
     :: votes >= K && candidate >= K - 1 -> elected = candidate
     :: else
     fi;
     turn++
  :: else -> break
  od;
  assert(elected >= 0)
}

inline correct_and_compare() {
  for (i : 0 .. N * K - 1) { work[i] = image[i] }
  for (i : 0 .. N - 1) { seen[i] = 0 }
  for (i : 0 .. K - 1) { ring[i] = K - 1 - i }
  size = K;
  do
  :: elect();
     if
     :: elected == K - 1 -> break
     :: else -> assert(!seen[elected]); seen[elected] = 1; ring[size] = elected; size++
     fi
  od;
  for (i : 0 .. K - 1) { ring[size + i] = ring[i] }
  for (i : 0 .. size - 1) {
    work[AT(ring[i], BACK)] = ring[i + K];
    for (f : 0 .. K - 2) { work[AT(ring[i + K], f)] = ring[i + K - 1 - f] }
  }
  for (i : 0 .. N * K - 1) { assert(work[i] == after[i]) }
}

inline leave_pending(node, field, old) {
  place[size] = AT(node, field);
  image[AT(node, field)] = (old) % N;
  size++
}

active proctype crash() {
  d_step {
    for (i : 0 .. N - 1) {
      for (f : 0 .. K - 2) { after[AT(i, f)] = (i + f + 1) % N }
      after[AT(i, BACK)] = (i + N - K) % N
    }
    for (i : 0 .. N * K - 1) { image[i] = after[i] }
    size = 0;
    leave_pending((NEW + K) % N, BACK, NEW - 1);
    for (f : 1 .. K - 2) {
      for (i : NEW - f - 1 .. NEW - 1) { leave_pending(i, f, i + f + 2) }
    }
    assert(size == PENDING)
  }
  do
  :: d_step { written < PENDING -> image[place[written]] = after[place[written]]; written++ }
  :: d_step { written < PENDING -> written++ }
  :: d_step { written == PENDING -> correct_and_compare(); skip }
  od
}
