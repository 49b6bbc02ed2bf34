import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Rewrites the class files below a folder as Java 8's, with the stack maps that those need. picocli's are Java 5's,
 * which an ahead-of-time cache leaves out. scripts/bundle runs this on JDK 25.
 */
public final class RaiseClassVersion {
    private RaiseClassVersion() {}

    public static void main(String[] arguments) throws IOException {
        ClassFile classes = ClassFile.of(ClassFile.StackMapsOption.GENERATE_STACK_MAPS);
        ClassTransform raised = (builder, element) -> builder.with(
                element instanceof ClassFileVersion ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0) : element);
        ClassTransform rewritten = ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL);
        try (Stream<Path> files = Files.walk(Path.of(arguments[0]))) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".class")).toList()) {
                Files.write(file, classes.transformClass(classes.parse(file), rewritten.andThen(raised)));
            }
        }
    }
}
