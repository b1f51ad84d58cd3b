namespace MatchingService.Storage.Connections;

/// <summary>The session's triggers do not fire, so nothing would hold K or an opt-out. No work is done in it.</summary>
internal sealed class GuardsOffException() : Exception($"{Cause} Set it back to origin.")
{
    /// <summary>SQL for whether that is so.</summary>
    public const string Condition = "current_setting('session_replication_role') = 'replica'";

    public const string Cause =
        "session_replication_role is replica, which turns off the triggers that hold K and every opt-out.";
}
