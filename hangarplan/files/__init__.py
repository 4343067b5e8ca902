"""Instances and plans in and out of files. All tolerance for messy input lives here."""

from hangarplan.files.doubts import instance_warnings
from hangarplan.files.instances import load_instance, read_instance
from hangarplan.files.output import OutputFolder, write_atomically, write_named
from hangarplan.files.plans import load_plan, plan_json
from hangarplan.files.writer import instance_yaml, save_instance
from hangarplan.files.yaml_reader import load_document

__all__ = ["instance_warnings", "instance_yaml", "load_document", "load_instance", "save_instance"]
__all__ += ["OutputFolder", "load_plan", "plan_json", "read_instance", "write_atomically", "write_named"]
