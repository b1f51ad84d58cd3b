using Hangfire;
using MatchingService.Core;
using MatchingService.Engine.Frontier;
using MatchingService.Engine.Models;
using MatchingService.Engine.Runs;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Jobs;

/// <summary>
/// The one way background work starts, for routes and the schedule alike: its row is opened, and then its job is
/// queued. A crash can come between the two, and a job that is queued twice does its work once.
/// </summary>
internal sealed class JobQueue(
    IBackgroundJobClient jobs,
    RunStarter runs,
    TrainingStarter trainings,
    FrontierStarter frontiers
)
{
    // Queueing a job takes some milliseconds.
    private const int MostQueuedDirectly = 10,
        RunsInAFanOut = 100;

    /// <returns>The id of the only run of each region's local today.</returns>
    public async Task<List<Guid>> StartRunsAsync(IReadOnlyList<Region> regions, DateTimeOffset now)
    {
        var opened = await runs.OpenAsync(regions, now);
        QueueRuns([.. opened.Where(run => run.NeedsWorker).Select(run => run.Id)]);
        return opened.ConvertAll(run => run.Id);
    }

    public void QueueRuns(List<Guid> runIds)
    {
        if (runIds.Count <= MostQueuedDirectly)
        {
            runIds.ForEach(QueueRun);
            return;
        }

        foreach (var some in runIds.Chunk(RunsInAFanOut))
        {
            jobs.Enqueue<FanOutJob>(job => job.Execute(some));
        }
    }

    public void QueueRun(Guid runId) => jobs.Enqueue<RunJob>(job => job.ExecuteAsync(runId, CancellationToken.None));

    /// <returns>The training that is running. An earlier one is queued again, in case its job was lost.</returns>
    /// <exception cref="BadInputException">There is too little data.</exception>
    public async Task<Training> StartTrainingAsync(TrainingBody request)
    {
        var training = await trainings.OpenAsync(request);
        QueueTraining(training.Id);
        return training;
    }

    public void QueueTraining(Guid id) =>
        jobs.Enqueue<TrainingJob>(job => job.ExecuteAsync(id, CancellationToken.None));

    public void QueueLearning() => jobs.Enqueue<LearningJob>(job => job.ExecuteAsync(CancellationToken.None));

    /// <returns>The study that is running. An earlier one is queued again, in case its job was lost.</returns>
    public async Task<StoredFrontier> StartFrontierAsync(string regionId)
    {
        var study = await frontiers.OpenAsync(regionId);
        QueueFrontier(study.Id);
        return study;
    }

    public void QueueFrontier(Guid id) =>
        jobs.Enqueue<FrontierJob>(job => job.ExecuteAsync(id, CancellationToken.None));
}
