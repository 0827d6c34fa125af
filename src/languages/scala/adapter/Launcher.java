package runpress.scala;

import java.util.Map;
import java.util.TreeMap;
import scala.tools.asm.ClassReader;
import scala.tools.asm.ClassVisitor;
import scala.tools.asm.ClassWriter;
import scala.tools.asm.MethodVisitor;
import scala.tools.asm.Opcodes;

/**
 * Makes the class of a {@code @main} method throw when its arguments do not fit. It would print a
 * line and end with code 0, and an example that never ran would pass.
 */
final class Launcher extends ClassVisitor {
  private Launcher(ClassWriter writer) {
    super(Opcodes.ASM7, writer);
  }

  static Map<String, byte[]> strict(Map<String, byte[]> files) {
    Map<String, byte[]> changed = new TreeMap<>(files);
    changed.replaceAll((path, bytes) -> path.matches("[^$]*\\.class") ? strict(bytes) : bytes);
    return changed;
  }

  private static byte[] strict(byte[] type) {
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(type).accept(new Launcher(writer), 0);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String type, String signature, String[] exceptions) {
    return new MethodVisitor(api, super.visitMethod(access, name, type, signature, exceptions)) {
      @Override
      public void visitMethodInsn(
          int opcode, String owner, String method, String methodType, boolean onInterface) {
        if (owner.equals("scala/util/CommandLineParser$") && method.equals("showError")) {
          String refuse = "(Ljava/lang/Object;Ljava/lang/Object;)V";
          super.visitMethodInsn(
              Opcodes.INVOKESTATIC, "runpress/scala/Input", "refuse", refuse, false);
        } else {
          super.visitMethodInsn(opcode, owner, method, methodType, onInterface);
        }
      }
    };
  }
}
