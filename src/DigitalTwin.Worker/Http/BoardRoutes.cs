using DigitalTwin.Connectors.Storage;
using DigitalTwin.Worker.Board;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Http;

/// <summary>The board's page, and what feeds each of its views.</summary>
internal sealed class BoardRoutes(
    LiveConfiguration configuration, Store store, Surroundings surroundings, PlantList plant, MachinePages pages, JobPages jobs, MachineRecords records)
    : IRoutes
{
    public void Map(IEndpointRouteBuilder web)
    {
        web.MapRead("/api/board", Plant);
        web.MapRead("/api/board/machine", MachineAsync);
        web.MapRead("/api/board/jobs", request => surroundings.Around(request, jobs.All($"{request.Query["search"]}".Trim())));
        web.MapRead("/api/board/order", request => surroundings.Around(request, new { Order = jobs.Job(store.Orders.Require(request.Id())) }));

        // The page holds no data, and is what asks for the login.
        web.MapRead("/{**file}", PageFile).AllowAnonymous();
    }

    private static IResult PageFile(HttpRequest request) => PageFiles.Find((string?)request.RouteValues["file"] ?? "index.html")
        ?? Answers.Error(StatusCodes.Status404NotFound, "There is nothing at this address.");

    private IResult Plant(HttpRequest request)
    {
        var rows = plant.Rows;
        var page = PlantQuery.Parse(request.Query).Page(rows);
        return surroundings.Around(request, page, new { Totals = PlantTotals.Of(rows), Answered = jobs.Answered(page.Machines.Select(row => row.Machine)) });
    }

    private async Task<IResult> MachineAsync(HttpRequest request)
    {
        var machine = configuration.Machines.Require(request.Id());
        var page = await pages.WithChartsAsync(machine, request.HttpContext.RequestAborted);
        return surroundings.Around(request, page, new { Jobs = jobs.Of(machine), Log = records.Log(machine), Takes = MachineInputs.Of(machine.Options) });
    }
}
