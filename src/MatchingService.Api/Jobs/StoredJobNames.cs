using Hangfire.Common;

namespace MatchingService.Api.Jobs;

/// <summary>
/// The names under which Hangfire stores each kind of job. They never change, wherever the code moves, so that stored
/// jobs outlive an upgrade. Methods and their parameters are stored by name too.
/// </summary>
internal static class StoredJobNames
{
    private static readonly Dictionary<Type, string> Names = new()
    {
        [typeof(DailyJob)] = "MatchingService.Api.Jobs.DailyJob, matching",
        [typeof(RunJob)] = "MatchingService.Api.Matching.RunJob, matching",
        [typeof(FanOutJob)] = "MatchingService.Api.Jobs.FanOutJob, matching",
        [typeof(TrainingJob)] = "MatchingService.Api.Models.TrainingJob, matching",
        [typeof(ScheduledTrainingJob)] = "MatchingService.Api.Models.TrainingStarter, matching",
        [typeof(LearningJob)] = "MatchingService.Api.Jobs.LearningJob, matching",
        [typeof(FrontierJob)] = "MatchingService.Api.Frontier.FrontierJob, matching",
        [typeof(RetentionJob)] = "MatchingService.Api.Retention.RetentionJob, matching",
    };

    private static readonly Dictionary<string, Type> Types = Names.ToDictionary(
        entry => entry.Value,
        entry => entry.Key
    );

    public static string NameOf(Type type) =>
        Names.GetValueOrDefault(type) ?? TypeHelper.SimpleAssemblyTypeSerializer(type);

    public static Type TypeOf(string name) => Types.GetValueOrDefault(name) ?? TypeHelper.DefaultTypeResolver(name);
}
