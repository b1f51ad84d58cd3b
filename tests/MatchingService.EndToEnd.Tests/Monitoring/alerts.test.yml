# For `promtool test rules`. Each test has regions that should alert, beside regions that should not.
rule_files: [../../../deploy/prometheus/alerts.yml]
evaluation_interval: 1m
tests:
  - name: one replica with figures is enough, and none is an outage
    interval: 1m
    input_series:
      - {series: 'matching_database_up{instance="api"}', values: 1x9 stale}
      - {series: 'matching_database_up{instance="worker"}', values: 0x30}
    promql_expr_test:
      - {expr: &firing 'count by (alertname, region) (ALERTS{alertstate="firing"})', eval_time: 14m, exp_samples: []}
      - {expr: *firing, eval_time: 16m, exp_samples: [{labels: '{alertname="MatchingDown"}', value: 1}]}

  - name: a late region alerts once however many replicas say so
    interval: 1m
    input_series:
      - &up {series: matching_database_up, values: 1x1700}
      - {series: 'matching_run_overdue_seconds{region="late", instance="api"}', values: 0+60x120}
      - {series: 'matching_run_overdue_seconds{region="late", instance="worker"}', values: 1+60x120}
      - {series: 'matching_run_overdue_seconds{region="slow"}', values: 0+60x50 0x70}
    promql_expr_test:
      - {expr: *firing, eval_time: 59m, exp_samples: []}
    alert_rule_test:
      - alertname: MatchingNoRunToday
        eval_time: 70m
        exp_alerts:
          - exp_labels: {region: late, severity: critical}
            exp_annotations: {summary: Region late has had no completed run for over an hour past its runAt.}

  - name: a loaded region gets a day to start, and an empty one need never
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_donors{region="forgotten"}', values: 5x1700}
      - {series: 'matching_recipients{region="forgotten"}', values: 5x1700}
      - {series: 'matching_donors{region="new"}', values: 5x1700}
      - {series: 'matching_recipients{region="new"}', values: 5x1700}
      - {series: 'matching_run_failed{region="new"}', values: _x1430 0x270}
      - {series: 'matching_donors{region="default"}', values: 0x1700}
      - {series: 'matching_recipients{region="default"}', values: 5x1700}
      - {series: 'matching_donors{region="no recipients"}', values: 5x1700}
      - {series: 'matching_recipients{region="no recipients"}', values: 0x1700}
    promql_expr_test:
      - {expr: *firing, eval_time: 25h, exp_samples: []}
      - {expr: *firing, eval_time: 27h, exp_samples: [{labels: '{alertname="MatchingNeverRan", region="forgotten"}', value: 1}]}

  - name: a failure that a quick retry mends is no alert, and a later retry does not resolve one
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_run_failed{region="broken"}', values: 1x35 0x2 1x20 0x30}
      - {series: 'matching_run_failed{region="mended"}', values: 1x6 0x80}
    promql_expr_test:
      - {expr: *firing, eval_time: 5m, exp_samples: []}
      - {expr: *firing, eval_time: 12m, exp_samples: &broken [{labels: '{alertname="MatchingRunFailed", region="broken"}', value: 1}]}
      - {expr: *firing, eval_time: 38m, exp_samples: *broken}
      - {expr: *firing, eval_time: 80m, exp_samples: []}

  - name: a fallback alerts until a run has a plan again
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_run_fallbacks{region="large"}', values: 1x20 0x10}
      - {series: 'matching_run_fallbacks{region="fine"}', values: 0x30}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: [{labels: '{alertname="MatchingSolverFallback", region="large"}', value: 1}]}
      - {expr: *firing, eval_time: 25m, exp_samples: []}

  - name: fairness is judged late in a period, and only against a target
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_fairness_shortfall{region="unfair"}', values: 0.2x30}
      - {series: 'matching_period_progress{region="unfair"}', values: 0.75x30}
      - {series: 'matching_fairness_shortfall{region="early"}', values: 0.5x30}
      - {series: 'matching_period_progress{region="early"}', values: 0.7x30}
      - {series: 'matching_fairness_shortfall{region="near"}', values: 0.04x30}
      - {series: 'matching_period_progress{region="near"}', values: 1x30}
      - {series: 'matching_fairness_proportionality{region="max"}', values: 0x30}
      - {series: 'matching_period_progress{region="max"}', values: 1x30}
    promql_expr_test:
      - {expr: *firing, eval_time: 20m, exp_samples: [{labels: '{alertname="MatchingFairnessUnderTarget", region="unfair"}', value: 1}]}

  - name: a short drive alerts until it recovers, and a permanent site with room does not
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_need_short_drives{region="short", instance="api"}', values: 2x60 0x20}
      - {series: 'matching_need_short_drives{region="short", instance="worker"}', values: 2x60 0x20}
      - {series: 'matching_need_short_drives{region="mended"}', values: 1x20 0x60}
      - {series: 'matching_need_short_drives{region="roomy"}', values: 0x80}
      - {series: 'matching_need_short_dates{region="roomy"}', values: 7x80}
    promql_expr_test:
      - {expr: *firing, eval_time: 20m, exp_samples: []}
      - {expr: *firing, eval_time: 40m, exp_samples: [{labels: '{alertname="MatchingDriveWillNotFill", region="short"}', value: 1}]}
      - {expr: *firing, eval_time: 65m, exp_samples: []}

  - name: a group alerts while it is heading under its target within two weeks
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_supply_under_target_in_days{region="r", blood_type="O-", product="whole"}', values: 5x60 20x20}
      - {series: 'matching_supply_under_target_in_days{region="r", blood_type="A+", product="whole"}', values: 20x80}
    promql_expr_test:
      - {expr: *firing, eval_time: 20m, exp_samples: []}
      - {expr: *firing, eval_time: 40m, exp_samples: [{labels: '{alertname="MatchingStockHeadingUnderTarget", region="r"}', value: 1}]}
      - {expr: *firing, eval_time: 65m, exp_samples: []}

  - name: stale stock alerts until it is reported again, and low stock does not
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_stock_stale_groups{region="stale"}', values: 8x60 0x20}
      - {series: 'matching_stock_stale_groups{region="low"}', values: 0x80}
      - {series: 'matching_stock_lowest_days{region="low"}', values: 1x80}
    promql_expr_test:
      - {expr: *firing, eval_time: 40m, exp_samples: [{labels: '{alertname="MatchingStockStale", region="stale"}', value: 1}]}
      - {expr: *firing, eval_time: 65m, exp_samples: []}

  - name: drift needs enough notifications, and a whole interval that is far from the prediction
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_calibration_predicted{region="over"}', values: 0.04x70}
      - {series: 'matching_calibration_observed_low{region="over"}', values: 0.020x70}
      - {series: 'matching_calibration_observed_high{region="over"}', values: 0.030x70}
      - {series: 'matching_calibration_notifications{region="over"}', values: 20000x70}
      - {series: 'matching_calibration_predicted{region="under"}', values: 0.04x70}
      - {series: 'matching_calibration_observed_low{region="under"}', values: 0.055x70}
      - {series: 'matching_calibration_observed_high{region="under"}', values: 0.065x70}
      - {series: 'matching_calibration_notifications{region="under"}', values: 20000x70}
      - {series: 'matching_calibration_predicted{region="unsure"}', values: 0.04x70}
      - {series: 'matching_calibration_observed_low{region="unsure"}', values: 0.020x70}
      - {series: 'matching_calibration_observed_high{region="unsure"}', values: 0.041x70}
      - {series: 'matching_calibration_notifications{region="unsure"}', values: 1000x70}
      - {series: 'matching_calibration_predicted{region="few"}', values: 0.04x70}
      - {series: 'matching_calibration_observed_low{region="few"}', values: 0.060x70}
      - {series: 'matching_calibration_observed_high{region="few"}', values: 0.400x70}
      - {series: 'matching_calibration_notifications{region="few"}', values: 20x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 65m
        exp_samples:
          - {labels: '{alertname="MatchingModelDrift", region="over"}', value: 1}
          - {labels: '{alertname="MatchingModelDrift", region="under"}', value: 1}

  - name: a rollback and a failed training each alert once for all replicas
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_learning_rolled_back{instance="api"}', values: 1x20 0x40}
      - {series: 'matching_learning_rolled_back{instance="worker"}', values: 1x20 0x40}
      - {series: 'matching_learning_failed{instance="api"}', values: 0x20 1x20 0x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 15m, exp_samples: [{labels: '{alertname="MatchingModelRolledBack"}', value: 1}]}
      - {expr: *firing, eval_time: 35m, exp_samples: [{labels: '{alertname="MatchingLearningFailed"}', value: 1}]}
      - {expr: *firing, eval_time: 55m, exp_samples: []}

  - name: a webhook alerts once an event has waited long, and while it is turned off
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_webhooks_wait_seconds{instance="api"}', values: 0+60x30 0x40}
      - {series: 'matching_webhooks_off{instance="api"}', values: 0x45 1x25}
    promql_expr_test:
      - {expr: *firing, eval_time: 14m, exp_samples: []}
      - {expr: *firing, eval_time: 25m, exp_samples: [{labels: '{alertname="MatchingWebhookFailing"}', value: 1}]}
      - {expr: *firing, eval_time: 40m, exp_samples: []}
      - {expr: *firing, eval_time: 60m, exp_samples: [{labels: '{alertname="MatchingWebhookFailing"}', value: 1}]}

  - name: a follow-up alerts once it has waited long
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_follow_ups_age_seconds{region="pune", instance="api"}', values: 13500+60x30 0x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 14m, exp_samples: []}
      - {expr: *firing, eval_time: 25m, exp_samples: [{labels: '{alertname="MatchingFollowUpsWaiting", region="pune"}', value: 1}]}
      - {expr: *firing, eval_time: 40m, exp_samples: []}

  - name: a hold alerts at once, and keys that stay suspended alert later
    interval: 1m
    input_series:
      - *up
      - {series: 'matching_sending_held{instance="api"}', values: 0x4 1x10 0x55}
      - {series: 'matching_keys_suspended{instance="api"}', values: 0x4 2x45 0x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 6m, exp_samples: [{labels: '{alertname="MatchingSendingHeld"}', value: 1}]}
      - {expr: *firing, eval_time: 25m, exp_samples: []}
      - {expr: *firing, eval_time: 45m, exp_samples: [{labels: '{alertname="MatchingKeysSuspended"}', value: 1}]}
      - {expr: *firing, eval_time: 60m, exp_samples: []}
