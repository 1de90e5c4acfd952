using DigitalTwin.Worker.Board;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Http;

/// <summary>What programs read of the machines.</summary>
internal sealed class MachineRoutes(LiveConfiguration configuration, PlantList plant, MachinePages pages) : IRoutes
{
    public void Map(IEndpointRouteBuilder web)
    {
        web.MapRead("/api/machines", request => Answers.Json(PlantQuery.Parse(request.Query).Page(plant.Rows).Machines));
        web.MapRead("/api/machines/{id}", request => Answers.Json(pages.Latest(configuration.Machines.Require(request.Id()))));
    }
}
