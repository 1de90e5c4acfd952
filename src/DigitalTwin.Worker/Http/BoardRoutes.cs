using DigitalTwin.Core;
using DigitalTwin.Worker.Board;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Http;

/// <summary>The board's page, and what feeds each of its views.</summary>
internal sealed class BoardRoutes(LiveConfiguration configuration, Surroundings surroundings, PlantList plant, MachinePages pages) : IRoutes
{
    public void Map(IEndpointRouteBuilder web)
    {
        web.MapRead("/api/board", Plant);
        web.MapRead("/api/board/machine", MachineAsync);

        // The page holds no data, and is what asks for the login.
        web.MapRead("/{**file}", PageFile).AllowAnonymous();
    }

    private static IResult PageFile(HttpRequest request) => PageFiles.Find((string?)request.RouteValues["file"] ?? "index.html")
        ?? Answers.Error(StatusCodes.Status404NotFound, "There is nothing at this address.");

    private IResult Plant(HttpRequest request)
    {
        var rows = plant.Rows;
        return Answers.Json(Json.Merge(surroundings.Of(request), new { Totals = PlantTotals.Of(rows) }, PlantQuery.Parse(request.Query).Page(rows)));
    }

    private async Task<IResult> MachineAsync(HttpRequest request)
    {
        var machine = configuration.Machines.Require(request.Id());
        return Answers.Json(Json.Merge(surroundings.Of(request), await pages.WithChartsAsync(machine, request.HttpContext.RequestAborted)));
    }
}
