"""A design study on a local Dask cluster. It needs ``pip install ".[cluster]"``, and no FreeCAD."""

from distributed import Client

import freecad_kinsyn as kinsyn

if __name__ == "__main__":
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        vary = {"crank_length": [15, 20], "motor_travel": [120, 180]}
        for variant in kinsyn.study_layouts("Desktop servo", vary, executor=client.get_executor()):
            print(f"{variant.values}: {variant.volume:.0f} mm^3, {variant.tilt:.2f} degrees")
