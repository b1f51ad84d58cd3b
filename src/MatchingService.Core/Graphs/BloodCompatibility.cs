namespace MatchingService.Core.Graphs;

/// <summary>
/// A patient accepts red cells that carry no antigen that the patient lacks, plasma that carries no antibody against
/// the patient's ABO antigens, and platelets of their own ABO group.
/// </summary>
internal static class BloodCompatibility
{
    private const int D = 1,
        A = 2,
        B = 4,
        H = 8;

    /// <summary>An unknown Rh, like an unknown group, rules nothing out.</summary>
    public static bool CanGive(BloodGroup donor, BloodGroup patient, Product product = Product.Whole)
    {
        var given = Antigens(donor);
        var own = Antigens(patient == BloodGroup.Bombay ? BloodGroup.BombayPositive : patient);
        return product switch
        {
            // A donor has antibodies against each of A, B and H that they lack.
            Product.Plasma => (own & ~given & ~D) == 0,
            Product.Platelets => (own & ~D) == (given & ~D),
            _ => (given & ~own) == 0,
        };
    }

    /// <summary>
    /// The donor groups that suit at least one of the patients, one bit each. No patients named means any.
    /// </summary>
    public static int AcceptedDonors(IReadOnlyCollection<BloodGroup> patients, Product product = Product.Whole) =>
        Enum.GetValues<BloodGroup>()
            .Where(donor => patients.Count == 0 || patients.Any(patient => CanGive(donor, patient, product)))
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
