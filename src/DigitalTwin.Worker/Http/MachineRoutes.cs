using DigitalTwin.Worker.Board;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Http;

/// <summary>What programs read of the machines.</summary>
internal sealed class MachineRoutes(LiveConfiguration configuration, PlantList plant, MachinePages pages, MachineRecords records) : IRoutes
{
    /// <summary>Each entry is a read of the journal.</summary>
    private const int LongestLog = 1000;

    public void Map(IEndpointRouteBuilder web)
    {
        web.MapRead("/api/machines", request => Answers.Json(PlantQuery.Parse(request.Query).Page(plant.Rows).Machines));
        web.MapRead("/api/machines/{id}", request => Answers.Json(pages.Latest(configuration.Machines.Require(request.Id()))));
        web.MapRead("/api/machines/{id}/log", Log);
    }

    private IResult Log(HttpRequest request) =>
        Answers.Json(records.Log(configuration.Machines.Require(request.Id()), request.Query.Count("limit", MachineRecords.UsualLength, LongestLog)));
}
