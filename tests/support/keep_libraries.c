/* Preloaded under LeakSanitizer, which can match a leak to a driver only while that driver is still loaded. */
int dlclose(void* library) {
  (void)library;
  return 0;
}
