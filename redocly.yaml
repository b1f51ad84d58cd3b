# The recommended rules, with their warnings as errors.
extends: [recommended-strict]
rules:
  # The project names no licence of its own.
  info-license: 'off'
telemetry: 'off'
