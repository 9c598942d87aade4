/** `load` stays non-negative only because it is `5 * light + 7 * heavy`, which no part of the text says. */
export const SHARE_LOAD = `
void share_load(int *restrict share, const uint8_t *event, int n) {
  int light = 0, heavy = 0, load = 0;
  for (int i = 0; i < n; i++) {
    if (event[i] == 0) { light++; load += 5; }
    else if (event[i] == 1) { heavy++; load += 7; }
    else if (light > 0) { light--; load -= 5; }
  }
  for (int i = 0; i < n; i++) share[i] = load;
  for (int j = 0; j < n; j++) assert(share[j] >= 0);
}`;
