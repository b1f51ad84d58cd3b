# Every replica reports the same figures, so each rule takes one value for a region. docs/monitoring.md says what to do.
groups:
  - name: matching
    rules:
      - alert: MatchingDown
        expr: absent(matching_database_up == 1)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No replica reports figures, so no other alert can fire. Check the service, its database and the viewer key.

      - alert: MatchingSendingHeld
        expr: max(matching_sending_held) == 1
        labels:
          severity: critical
        annotations:
          summary: The database was restored, so no donor is notified. Release sending with matching restore.

      - alert: MatchingKeysSuspended
        expr: max(matching_keys_suspended) > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: A restore has suspended keys. Confirm or revoke each one that GET /keys lists as suspended.

      - alert: MatchingNoRunToday
        expr: max by (region) (matching_run_overdue_seconds) > 3600
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Region {{ $labels.region }} has had no completed run for over an hour past its runAt.

      # A new region is not late until a whole day has passed, since its runAt may have gone by before it was loaded.
      - alert: MatchingNeverRan
        expr: (max by (region) (matching_donors) > 0 and max by (region) (matching_recipients) > 0) unless on (region) matching_run_failed
        for: 26h
        labels:
          severity: warning
        annotations:
          summary: Region {{ $labels.region }} has had donors and recipients for over a day, and no run has started.

      # The first two retries come within six minutes. Later ones must not resolve the alert while they run.
      - alert: MatchingRunFailed
        expr: max by (region) (matching_run_failed) == 1
        for: 10m
        keep_firing_for: 10m
        labels:
          severity: critical
        annotations:
          summary: The latest run of region {{ $labels.region }} failed. GET /match/runs has its error.

      - alert: MatchingSolverFallback
        expr: max by (region) (matching_run_fallbacks) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Region {{ $labels.region }} had no plan, and played randmax. The run's warnings give the cause.

      # A plan aims at the end of its period, so only the last quarter is judged.
      - alert: MatchingFairnessUnderTarget
        expr: max by (region) (matching_fairness_shortfall and matching_period_progress >= 0.75) > 0.05
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Fairness among the assessed recipients of region {{ $labels.region }} is under its target by more than chance explains.

      # A permanent site's slots are often a ceiling that nobody means to reach, so only drives alert.
      - alert: MatchingDriveWillNotFill
        expr: max by (region) (matching_need_short_drives) > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: A drive in region {{ $labels.region }} is heading for under 90% of its slots. GET /metrics/need names it.

      - alert: MatchingStockHeadingUnderTarget
        expr: min by (region, blood_type, product) (matching_supply_under_target_in_days) <= 14
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: In region {{ $labels.region }}, {{ $labels.blood_type }} ({{ $labels.product }}) will be under its target within two weeks if nothing is changed. GET /metrics/supply says when.

      - alert: MatchingStockStale
        expr: max by (region) (matching_stock_stale_groups) > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: Region {{ $labels.region }} has stock that is over seven days old, which its runs now ignore.

      - alert: MatchingFollowUpsWaiting
        expr: max by (region) (matching_follow_ups_age_seconds) > 4 * 3600
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A follow-up in region {{ $labels.region }} has waited over four hours. Its donor may go to a visit that is off.

      - alert: MatchingModelDrift
        expr: |
          max by (region) (
            (matching_calibration_observed_high / matching_calibration_predicted < 0.8 or matching_calibration_observed_low / matching_calibration_predicted > 1.25)
            and matching_calibration_notifications >= 1000
          )
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: Donors in region {{ $labels.region }} do not act at the rate that the active model predicts.

      - alert: MatchingModelRolledBack
        expr: max(matching_learning_rolled_back) == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A new model did clearly worse than the one before it, and was rolled back. GET /models/learning has the figures.

      - alert: MatchingLearningFailed
        expr: max(matching_learning_failed) == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The service's latest training of its own failed. GET /models/learning has its error.

      - alert: MatchingWebhookFailing
        expr: max(matching_webhooks_off) > 0 or max(matching_webhooks_wait_seconds) > 900
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A webhook has been turned off, or an event has waited for over 15 minutes. GET /webhooks shows which.
