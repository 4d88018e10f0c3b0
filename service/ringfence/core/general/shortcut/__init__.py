"""A faster path for plain programmes, whose follow-up is perfect and endless.

There the age at first reach matters only as "before or after", so its sums become convolutions.
That is several times as fast as `generations`, which it is tested against, and which is the one
to read beside the rules.
"""
