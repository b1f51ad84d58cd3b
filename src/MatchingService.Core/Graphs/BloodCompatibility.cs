namespace MatchingService.Core.Graphs;

/// <summary>Red-cell compatibility: a patient accepts cells that carry no antigen the patient lacks.</summary>
internal static class BloodCompatibility
{
    private const int D = 1,
        A = 2,
        B = 4,
        H = 8;

    /// <summary>An unknown Rh, like an unknown group, rules nothing out.</summary>
    public static bool CanGive(BloodGroup donor, BloodGroup patient) =>
        (Antigens(donor) & ~Antigens(patient == BloodGroup.Bombay ? BloodGroup.BombayPositive : patient)) == 0;

    /// <summary>
    /// The donor groups that suit at least one of the patients, one bit each. No patients named means any.
    /// </summary>
    public static int AcceptedDonors(IReadOnlyCollection<BloodGroup> patients) =>
        Enum.GetValues<BloodGroup>()
            .Where(donor => patients.Count == 0 || patients.Any(patient => CanGive(donor, patient)))
            .Sum(donor => Bits(donor));

    /// <summary>The donor's bit in <see cref="AcceptedDonors"/>; every bit where the group is unknown.</summary>
    public static int Bits(BloodGroup? donor) => donor is { } known ? 1 << (int)known : ~0;

    private static int Antigens(BloodGroup group) =>
        group switch
        {
            BloodGroup.ONegative => H,
            BloodGroup.OPositive => H | D,
            BloodGroup.ANegative => H | A,
            BloodGroup.APositive => H | A | D,
            BloodGroup.BNegative => H | B,
            BloodGroup.BPositive => H | B | D,
            BloodGroup.ABNegative => H | A | B,
            BloodGroup.ABPositive => H | A | B | D,
            BloodGroup.BombayPositive => D,
            _ => 0,
        };
}
