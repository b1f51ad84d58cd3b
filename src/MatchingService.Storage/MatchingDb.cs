using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace MatchingService.Storage;

internal sealed class MatchingDb(DbContextOptions<MatchingDb> options) : DbContext(options)
{
    public DbSet<Installation> Installation => Set<Installation>();

    public DbSet<Heartbeat> Heartbeats => Set<Heartbeat>();

    public DbSet<ApiKey> ApiKeys => Set<ApiKey>();

    public DbSet<AuditEntry> AuditEntries => Set<AuditEntry>();

    public DbSet<Region> Regions => Set<Region>();

    public DbSet<Donor> Donors => Set<Donor>();

    public DbSet<DonorCell> DonorCells => Set<DonorCell>();

    public DbSet<ErasedDonor> ErasedDonors => Set<ErasedDonor>();

    public DbSet<PendingOptOut> PendingOptOuts => Set<PendingOptOut>();

    public DbSet<Donation> Donations => Set<Donation>();
    public DbSet<Booking> Bookings => Set<Booking>();
    public DbSet<Recipient> Recipients => Set<Recipient>();
    public DbSet<StockLevel> Stock => Set<StockLevel>();
    public DbSet<Flow> Flows => Set<Flow>();
    public DbSet<Holiday> Holidays => Set<Holiday>();
    public DbSet<DonationTally> DonationTallies => Set<DonationTally>();
    public DbSet<VisitTally> VisitTallies => Set<VisitTally>();
    public DbSet<InvitationTally> InvitationTallies => Set<InvitationTally>();
    public DbSet<BaselineTally> BaselineTallies => Set<BaselineTally>();
    public DbSet<GroupTally> GroupTallies => Set<GroupTally>();
    public DbSet<ExpiredRun> ExpiredRuns => Set<ExpiredRun>();

    public DbSet<AvailabilityDay> Availability => Set<AvailabilityDay>();
    public DbSet<EventDate> EventDates => Set<EventDate>();
    public DbSet<LoadedCalendar> LoadedCalendars => Set<LoadedCalendar>();

    public DbSet<Run> Runs => Set<Run>();
    public DbSet<Appeal> Appeals => Set<Appeal>();
    public DbSet<AppealRound> AppealRounds => Set<AppealRound>();
    public DbSet<Batch> Batches => Set<Batch>();

    public DbSet<StoredPlan> Plans => Set<StoredPlan>();

    public DbSet<PlannedDonor> PlannedDonors => Set<PlannedDonor>();

    public DbSet<Notification> Notifications => Set<Notification>();

    public DbSet<Lease> Leases => Set<Lease>();

    public DbSet<FollowUp> FollowUps => Set<FollowUp>();
    public DbSet<RegionClock> RegionClocks => Set<RegionClock>();

    public DbSet<FeedbackEntry> Feedback => Set<FeedbackEntry>();

    public DbSet<LedgerRow> Ledger => Set<LedgerRow>();
    public DbSet<Departure> Departures => Set<Departure>();
    public DbSet<RunReach> RunReach => Set<RunReach>();
    public DbSet<OfferedDate> OfferedDates => Set<OfferedDate>();

    public DbSet<ActionTally> ActionTallies => Set<ActionTally>();

    public DbSet<StoredModel> Models => Set<StoredModel>();

    public DbSet<ModelActivation> ModelActivations => Set<ModelActivation>();

    public DbSet<Training> Trainings => Set<Training>();

    public DbSet<LearningState> Learning => Set<LearningState>();

    public DbSet<SiteTally> SiteTallies => Set<SiteTally>();

    public DbSet<SiteFit> SiteFits => Set<SiteFit>();

    public DbSet<Experiment> Experiments => Set<Experiment>();

    public DbSet<StoredFrontier> Frontiers => Set<StoredFrontier>();

    public DbSet<Webhook> Webhooks => Set<Webhook>();

    public DbSet<WebhookEvent> WebhookEvents => Set<WebhookEvent>();

    public DbSet<WebhookAttempt> WebhookAttempts => Set<WebhookAttempt>();

    /// <summary>The audit trail names them, and their regions bound queries: see <see cref="RegionFilters"/>.</summary>
    public Caller Caller { get; private set; } = Caller.Service;

    /// <summary>
    /// The model that scored an arm of a run; null for an id that is no run's. For use in queries alone.
    /// </summary>
    [DbFunction("model_of")]
    public static string? ModelOf(Guid runId, string arm) =>
        throw new NotSupportedException("Only the database can answer this.");

    public static void Configure(DbContextOptionsBuilder options, NpgsqlDataSource source) =>
        options
            .UseNpgsql(source)
            .UseSnakeCaseNamingConvention()
            .ReplaceService<IModelCacheKeyFactory, RegionFilters.ModelKeys>();

    /// <summary>A context keeps the model of its first query, so a caller with regions must come before that.</summary>
    public void ActFor(Caller caller)
    {
        Caller = caller;
        if (caller.IsScoped && !Model.FiltersByRegion())
        {
            throw new InvalidOperationException("The context was used before it was limited to the caller's regions.");
        }
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Installation>().Property(row => row.Id).ValueGeneratedNever();
        modelBuilder.Entity<Lineage>().Property(row => row.Id).ValueGeneratedNever();
        modelBuilder.Entity<LearningState>().Property(row => row.Id).ValueGeneratedNever();
        modelBuilder.Entity<ApiKey>().HasIndex(key => key.Hash).IsUnique();
        modelBuilder.Entity<AuditEntry>().HasIndex(entry => new { entry.Target, entry.Id });
        modelBuilder.Entity<Region>().Property(region => region.Policy).AsJson();

        // Regions are never deleted, and a foreign key on donors would double the time of an import.
        var donors = modelBuilder.Entity<Donor>();
        donors.HasIndex(donor => new { donor.RegionId, donor.CycleStart });
        donors.Property(donor => donor.Attributes).AsJson();
        modelBuilder.Entity<DonorCell>().HasKey(cell => new { cell.RegionId, cell.Cell });
        modelBuilder.Entity<PendingOptOut>().HasIndex(optOut => optOut.DonorId);
        modelBuilder.Entity<ErasedDonor>().HasKey(erased => erased.IdHash);
        modelBuilder.Entity<ErasedDonor>().HasIndex(erased => erased.KeyHash).HasFilter("key_hash IS NOT NULL");
        modelBuilder
            .Entity<Donation>()
            .HasKey(donation => new
            {
                donation.DonorId,
                donation.Date,
                donation.NotificationId,
                donation.Kind,
            });

        var recipients = modelBuilder.Entity<Recipient>();
        recipients.BelongsTo<Recipient, Region>(recipient => recipient.RegionId);
        recipients.Property(recipient => recipient.Attributes).AsJson();
        modelBuilder
            .Entity<AvailabilityDay>()
            .BelongsTo<AvailabilityDay, Recipient>(day => day.RecipientId)
            .HasKey(day => new { day.RecipientId, day.Date });

        ConfigureCalendars(modelBuilder);
        ConfigureNeed(modelBuilder);
        ConfigureBookings(modelBuilder);
        ConfigureSupply(modelBuilder);
        ConfigureRules(modelBuilder);
        ConfigureRuns(modelBuilder);
        ConfigureAppeals(modelBuilder);
        ConfigureWebhooks(modelBuilder);
        modelBuilder.ConfigureFollowUps();

        modelBuilder
            .Entity<ModelActivation>()
            .BelongsTo<ModelActivation, StoredModel>(activation => activation.ModelId);
        modelBuilder
            .Entity<Experiment>()
            .BelongsTo<Experiment, Region>(experiment => experiment.RegionId)
            .Property(experiment => experiment.Arms)
            .AsJson();
        modelBuilder
            .Entity<DepartedTally>()
            .ToTable("departed_tallies")
            .HasKey(tally => new
            {
                tally.RegionId,
                tally.ExperimentId,
                tally.Arm,
                tally.HoldoutGroup,
                tally.Date,
            });
        modelBuilder.Entity<StoredFrontier>().BelongsTo<StoredFrontier, Region>(frontier => frontier.RegionId);
        modelBuilder.ApplyColumnConventions();
        if (Caller.IsScoped)
        {
            modelBuilder.FilterByRegion(this);
        }
    }

    private static void ConfigureNeed(ModelBuilder modelBuilder)
    {
        // The defaults are for regions that were stored before these settings existed.
        var regions = modelBuilder.Entity<Region>();
        regions.Property(region => region.VisitDays).HasDefaultValue(1);
        regions.Property(region => region.TargetStockDays).HasDefaultValue(6.0);

        modelBuilder.Entity<VisitTally>().HasKey(tally => new { tally.RecipientId, tally.Date });
        modelBuilder.Entity<BaselineTally>().HasKey(tally => new { tally.RecipientId, tally.Date });
        modelBuilder
            .Entity<GroupTally>()
            .HasKey(tally => new
            {
                tally.RegionId,
                tally.Date,
                tally.BloodType,
            });
        modelBuilder.Entity<StoredPlan>().Property(plan => plan.SlotPrices).AsJson();
    }

    private static void ConfigureBookings(ModelBuilder modelBuilder)
    {
        var bookings = modelBuilder.Entity<Booking>();
        bookings.HasKey(booking => new { booking.Id, booking.IsAppointment });
        bookings.HasIndex(booking => booking.DonorId);
        bookings.HasIndex(booking => new { booking.RecipientId, booking.Date });
    }

    private static void ConfigureSupply(ModelBuilder modelBuilder)
    {
        var stock = modelBuilder.Entity<StockLevel>().BelongsTo<StockLevel, Region>(level => level.RegionId);
        stock.HasKey(level => new
        {
            level.RegionId,
            level.BloodType,
            level.Product,
        });
        modelBuilder
            .Entity<Flow>()
            .HasKey(flow => new
            {
                flow.RegionId,
                flow.Date,
                flow.Product,
                flow.BloodType,
            });
        modelBuilder.Entity<Holiday>().HasKey(holiday => new { holiday.RegionId, holiday.Date });
        modelBuilder
            .Entity<DonationTally>()
            .HasKey(tally => new
            {
                tally.RegionId,
                tally.Date,
                tally.Product,
                tally.BloodType,
            });
    }

    private static void ConfigureRules(ModelBuilder modelBuilder)
    {
        var regions = modelBuilder.Entity<Region>();
        regions.Property(region => region.DonationRules).AsJson();
        regions.Property(region => region.AppealGapDays).HasDefaultValue(3);
        modelBuilder.Entity<Recipient>().Property(recipient => recipient.Product).HasDefaultValue(Product.Whole);
    }

    private static void ConfigureCalendars(ModelBuilder modelBuilder)
    {
        var dates = modelBuilder.Entity<EventDate>().BelongsTo<EventDate, Recipient>(date => date.RecipientId);
        dates.HasIndex(date => new { date.RecipientId, date.Date });
        dates.HasIndex(date => date.Uid);
        dates.HasIndex(date => date.CalendarId);
        modelBuilder.Entity<LoadedCalendar>().HasKey(loaded => new { loaded.Digest, loaded.RegionId });
    }

    private static void ConfigureRuns(ModelBuilder modelBuilder)
    {
        var runs = modelBuilder.Entity<Run>().BelongsTo<Run, Region>(run => run.RegionId);
        runs.HasIndex(run => new { run.RegionId, run.Date }).IsUnique();
        runs.HasIndex(run => run.Sequence).IsUnique();
        runs.HasIndex(run => run.ExpiresAt);
        runs.HasIndex(run => run.VisitsEndAt);
        runs.HasIndex(run => run.HeartbeatAt).HasFilter("status = 'running'");
        runs.Property(run => run.Policy).AsJson();
        runs.Property(run => run.Skipped).AsJson();
        runs.Property(run => run.Need).AsJson();
        runs.Property(run => run.Arms).AsJson();
        runs.Property(run => run.StageSeconds).AsJson();
        modelBuilder.Entity<ExpiredRun>().HasKey(run => run.RunId);
        modelBuilder
            .Entity<SiteTally>()
            .HasKey(tally => new
            {
                tally.RunId,
                tally.RecipientId,
                tally.Band,
                tally.Familiarity,
            });

        var fits = modelBuilder.Entity<SiteFit>();
        fits.HasKey(fit => fit.RegionId);
        fits.HasOne<Region>().WithMany().HasForeignKey(fit => fit.RegionId).OnDelete(DeleteBehavior.Cascade);
        fits.Property(fit => fit.Records).AsJson();
        fits.Property(fit => fit.Effects).AsJson();
        fits.Property(fit => fit.Habits).AsJson();
        fits.Property(fit => fit.ActionRates).AsJson();

        modelBuilder
            .Entity<StoredPlan>()
            .BelongsTo<StoredPlan, Region>(plan => plan.RegionId)
            .Property(plan => plan.Summary)
            .AsJson();
        modelBuilder.Entity<StoredPlan>().Property(plan => plan.Held).AsJson();
        modelBuilder.Entity<StoredPlan>().Property(plan => plan.Assumptions).AsJson();
        var planned = modelBuilder.Entity<PlannedDonor>();
        planned.HasKey(donor => new { donor.PlanId, donor.DonorId });
        planned.HasOne<StoredPlan>().WithMany().HasForeignKey(donor => donor.PlanId).OnDelete(DeleteBehavior.Cascade);
        planned.HasIndex(donor => donor.DonorId);

        var notifications = modelBuilder.Entity<Notification>();
        notifications.HasIndex(notification => notification.DonorId);
        notifications
            .HasIndex(notification => notification.Id, "unsent")
            .HasDatabaseName("ix_notifications_unsent")
            .HasFilter("status = 'chosen'");
        modelBuilder.Entity<Lease>().HasKey(lease => new { lease.BatchId, lease.FirstNumber });
        modelBuilder.Entity<FeedbackEntry>().HasKey(entry => new { entry.NotificationId, entry.Action });
        modelBuilder.Entity<Departure>().HasKey(departure => new { departure.RegionId, departure.RecipientId });
        modelBuilder.Entity<RunReach>().HasKey(reach => new { reach.RegionId, reach.Date });
        modelBuilder
            .Entity<OfferedDate>()
            .HasKey(offer => new
            {
                offer.RegionId,
                offer.Date,
                offer.RecipientId,
            });
        modelBuilder
            .Entity<LedgerRow>()
            .HasKey(row => new
            {
                row.RunId,
                row.Arm,
                row.RecipientId,
            });
        modelBuilder
            .Entity<ActionTally>()
            .HasKey(tally => new
            {
                tally.RunId,
                tally.Arm,
                tally.ManyRecipients,
                tally.WeightBin,
                tally.DonorGroup,
            });
    }

    private static void ConfigureWebhooks(ModelBuilder modelBuilder)
    {
        var events = modelBuilder.Entity<WebhookEvent>();
        events.HasOne<Webhook>().WithMany().HasForeignKey(one => one.WebhookId).OnDelete(DeleteBehavior.Cascade);
        events.HasIndex(one => new { one.WebhookId, one.NextAttemptAt });

        var attempts = modelBuilder.Entity<WebhookAttempt>();
        attempts.HasOne<Webhook>().WithMany().HasForeignKey(one => one.WebhookId).OnDelete(DeleteBehavior.Cascade);
        attempts.HasIndex(one => new { one.WebhookId, one.Id });
    }

    private static void ConfigureAppeals(ModelBuilder modelBuilder)
    {
        var appeals = modelBuilder.Entity<Appeal>().BelongsTo<Appeal, Region>(appeal => appeal.RegionId);
        appeals.Property(appeal => appeal.Number).UseIdentityAlwaysColumn();
        appeals.Property(appeal => appeal.Findings).AsJson();
        appeals.Property(appeal => appeal.Categories).AsJson();
        appeals.HasIndex(appeal => appeal.Number).IsUnique();
        appeals.HasIndex(appeal => appeal.VisitDate);

        var rounds = modelBuilder.Entity<AppealRound>().BelongsTo<AppealRound, Appeal>(round => round.AppealId);
        rounds.HasIndex(round => new { round.RegionId, round.Date });
        rounds.HasIndex(round => round.Sequence).IsUnique();
        rounds.HasIndex(round => round.ExpiresAt);

        modelBuilder.Entity<Batch>().HasNoKey().ToView("batches");
    }
}
