using System.ComponentModel.DataAnnotations.Schema;
using MatchingService.Tables.Reading;

namespace MatchingService.Storage.Records;

/// <summary>The one row that says whether the service learns on its own. A migration writes it.</summary>
[Table("learning")]
internal sealed class LearningState
{
    public const int DefaultEveryDays = 7;
    public const int MostEveryDays = 365;

    public int Id { get; init; }

    public bool Enabled { get; set; }

    public int EveryDays { get; set; } = DefaultEveryDays;

    /// <summary>When the service last looked at whether to go back or to train.</summary>
    public DateTimeOffset? CheckedAt { get; set; }

    /// <summary>Why that look started no training, although one was due.</summary>
    public string? WaitingFor { get; set; }
}
