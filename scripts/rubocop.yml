AllCops:
  TargetRubyVersion: 3.0
  NewCops: disable
  SuggestExtensions: false

Layout/LineLength:
  Max: 110

Style/StringLiterals:
  EnforcedStyle: double_quotes

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

# The driver reports whatever an example raises, which may be any exception at all.
Lint/RescueException:
  Enabled: false

# An example's value may be a BasicObject, which has no `is_a?`.
Style/CaseEquality:
  Enabled: false

# An example may point `$stdout` elsewhere, and the driver needs the real streams.
Style/GlobalStdStream:
  Enabled: false

Metrics/MethodLength:
  Max: 12

Metrics/AbcSize:
  Max: 25

Metrics/CyclomaticComplexity:
  Max: 9

Metrics/PerceivedComplexity:
  Max: 9
