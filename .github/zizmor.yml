rules:
  unpinned-uses:
    config:
      # The examples and printed workflows name actions by tag. A user who wants commits pins them, and keeps them current.
      policies:
        "*": ref-pin
