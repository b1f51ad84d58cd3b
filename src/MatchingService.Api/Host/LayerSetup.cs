using MatchingService.Engine;
using MatchingService.Engine.Appeals;
using MatchingService.Engine.Frontier;
using MatchingService.Engine.Imports;
using MatchingService.Engine.Models;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Register;
using MatchingService.Engine.Reporting.Impact;
using MatchingService.Engine.Reporting.Overview;
using MatchingService.Engine.Reporting.Supply;
using MatchingService.Engine.Runs;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Api.Host;

/// <summary>Registers the services of the layers that know nothing of the host.</summary>
internal static class LayerSetup
{
    public static void AddStorage(this IServiceCollection services, Database database, bool sandbox)
    {
        services.AddSingleton(database).AddSingleton(database.Source);
        services.AddDbContext<MatchingDb>(
            db => MatchingDb.Configure(db, database.Source),
            optionsLifetime: ServiceLifetime.Singleton
        );
        services.AddScoped(provider => new ServiceClock(provider.GetRequiredService<MatchingDb>(), sandbox));
    }

    public static void AddEngine(this IServiceCollection services)
    {
        services.AddSingleton(new HeavyWork()).AddSingleton<ModelRegistry>();
        services.AddScoped<ModelAdmission>().AddScoped<ModelEvaluator>();
        services.AddScoped<TrainingRows>().AddScoped<TrainingStarter>().AddScoped<TrainingExecutor>();
        services.AddScoped<LearningCheck>().AddScoped<ModelReview>();
        services.AddScoped<DayPlanner>();
        services.AddScoped<FrontierStarter>().AddScoped<FrontierExecutor>();
        services.AddScoped<RunStarter>().AddScoped<RunExecutor>().AddScoped<DayMatcher>().AddScoped<RunWriter>();
        services.AddScoped<DayPreview>().AddSingleton(new RecentResponses());
        services.AddScoped<AppealDesk>();
        services.AddScoped<Retention>();
        services.AddScoped<Importer>();
        services.AddSingleton<SupplyFigures>().AddScoped<RegionFiguresQuery>();
        services.AddSingleton<RecentCounts>().AddScoped<TrialReader>().AddScoped<ImpactQuery>();
    }
}
