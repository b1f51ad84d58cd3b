using MatchingService.Storage.Records;

namespace MatchingService.Storage;

internal static class FollowUpTables
{
    public static void ConfigureFollowUps(this ModelBuilder model)
    {
        var followUps = model.Entity<FollowUp>().ToTable("follow_ups");
        followUps.Property(row => row.Number).UseIdentityByDefaultColumn();
        followUps.Property(row => row.Wording).AsJson();
        followUps.Property(row => row.MovedToWording).AsJson();
        followUps.HasIndex(row => row.Number).IsUnique();
        followUps.HasIndex(row => row.DonorId);
        followUps.HasIndex(row => new { row.RecipientId, row.VisitDate });
        followUps.HasIndex(row => row.MovedToDate).HasFilter("moved_to_date IS NOT NULL");
        followUps.HasIndex(row => row.ReadyAt).HasFilter("status = 'chosen'");

        var closed = model.Entity<Closure>().ToTable("closures");
        closed.HasKey(date => new { date.RecipientId, date.Date });
        closed.HasIndex(date => date.Date);
        model.Entity<AvailabilityDay>().HasIndex(day => day.MovedToDate).HasFilter("moved_to_date IS NOT NULL");
        model.Entity<FollowUpCause>().ToTable("follow_up_causes");
        model.Entity<Handout>().ToTable("handouts").HasIndex(handout => handout.BatchId);
        model.Entity<FollowedClock>().ToTable("followed_clocks").HasKey(clock => clock.RegionId);
        model.Entity<RegionClock>().HasNoKey().ToView("region_clocks");
        model
            .Entity<FormerWording>()
            .ToTable("former_wordings")
            .HasKey(wording => new
            {
                wording.RecipientId,
                wording.Date,
                wording.LastSequence,
            });
    }
}
